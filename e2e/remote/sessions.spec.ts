import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Rectangle } from 'electron';
import { descendantsOf, runningProcesses } from '../support/processes';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { TmuxServer } from '../support/tmux-server';
import {
  answer,
  attach,
  button,
  clientsOf,
  command,
  notice,
  onHost,
  reaches,
  sessionsOf,
  toasts,
  typeLine,
  waitForText,
} from './steps';

const boundsOf = (app: App): Promise<Rectangle> =>
  app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.getBounds());

test('several connections; switch, create, rename and kill', async ({ launch, tmux, sshd }) => {
  const localPane = await tmux.newSession('here');
  const remotePane = await sshd.tmux.newSession('there');
  const app = await launch(tmux.args);
  const local = await app.waitForState();
  const { id } = await attach(app, onHost(sshd));

  await test.step('each is labelled, and gets its own keys', async () => {
    await expect(button(app, 'testhost: there, attached')).toHaveAttribute('aria-current', 'true');
    await typeLine(app, 'echo far');
    await sshd.tmux.waitForLine(remotePane, 'far');
    await button(app, 'here, attached').click();
    await typeLine(app, 'echo near');
    await waitForText(app, localPane, /^\$ echo near\nnear\n\$$/);
    await button(app, 'testhost: there, attached').click();
    await waitForText(app, remotePane, /^\$ echo far\nfar\n\$$/);
  });

  await test.step('create', async () => {
    await app.page.keyboard.press('Control+Alt+Shift+N');
    await answer(app, 'a; #{pid}');
    await expect(button(app, 'testhost: a; #{pid}, attached')).toBeVisible();
    expect(await sshd.tmux.run('list-panes', '-t', '$1', '-F', '#{history_limit}')).toBe('11113');
    expect(await sshd.tmux.run('show-options', '-gv', 'history-limit')).toBe('2000');
  });

  await test.step('rename, which a reconnect follows', async () => {
    await command(app, 'session.rename');
    await answer(app, '-new');
    await expect(button(app, 'testhost: -new, attached')).toBeVisible();
    const events = await app.subscribe({ events: ['enter'] });
    sshd.relay.cut();
    await events.waitForEvent('enter');
    expect(await reaches(app, id, 'attached')).toMatchObject({ session_name: '-new' });
  });

  await test.step('switch', async () => {
    await app.page.keyboard.press('Control+Shift+S');
    await expect(app.page.getByRole('option')).toHaveText([/^here/, /^testhost: -new/, /^testhost: there/]);
    await answer(app, 'there');
    await waitForText(app, remotePane, /\nfar\n/);
  });

  await test.step('kill', async () => {
    await command(app, 'session.kill');
    await button(app, 'Kill').click();
    await expect(notice(app)).toContainText('The session has ended');
    expect(await sessionsOf(sshd.tmux)).toEqual(['-new']);
    await reaches(app, local.id, 'attached');
  });
});

test('a second launch joins the first, and no arguments restore both', async ({ launch, home, tmux, sshd, cli }) => {
  await tmux.newSession('here');
  await sshd.tmux.newSession('there');
  const both = [
    { state: 'attached', host: null, session_name: 'here' },
    { state: 'attached', host: 'testhost', session_name: 'there' },
  ];
  const bounds = { x: 40, y: 30, width: 800, height: 500 };

  // With a saved copy, an ended session would be offered for restoring instead.
  const first = await launch(tmux.args, { settings: { saveSessions: false } });
  expect(await cli.run(sshd.args)).toMatchObject({ code: 0 });
  await expect.poll(() => first.connections()).toMatchObject(both);
  await first.electron.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0]!.setBounds(to), bounds);
  await expect.poll(() => boundsOf(first)).toEqual(bounds);
  await first.quit();

  await tmux.kill();
  sshd.relay.refuse();
  const second = await launch();
  await expect(toasts(second)).toContainText('The session “here” had ended');
  await expect(notice(second)).toContainText('testhost refused the connection');
  expect(await boundsOf(second)).toEqual(bounds);

  await test.step('a host that was out of reach is not forgotten', async () => {
    const saved = (): unknown => JSON.parse(readFileSync(path.join(home.settingsFile, '../state.json'), 'utf8'));
    await sshd.relay.accept();
    await second.quit();
    expect(saved()).toMatchObject({ version: 1, window: bounds });
    const third = await launch();
    await expect.poll(() => third.connections()).toMatchObject(both);
  });
});

test('SIGKILL leaves every session, and no ssh or tmux client', async ({ launch, tmux, sshd }) => {
  await tmux.newSession('quiet');
  const floods = [await tmux.newSession('flood', { command: 'yes' })];
  floods.push(await sshd.tmux.newSession('flood', { command: 'yes' }));
  const app = await launch([...tmux.args, '-t', 'flood'], { settings: { lossless: true } });
  await app.waitForState();
  await waitForText(app, floods[0]!, /y\ny/);
  await attach(app, onHost(sshd, 'flood'));
  await waitForText(app, floods[1]!, /y\ny/);
  // This server is started by the app, after the other connections, and must not keep their ptys open.
  await attach(app, { socket_name: 'fresh', session: 'made' });

  const ours = (await descendantsOf(app.process.pid)).filter(({ commandLine }) => /tmux|ssh/.test(commandLine));
  expect(ours.some(({ commandLine }) => commandLine.includes('ssh -F'))).toBe(true);
  const clients = [...(await clientsOf(tmux)), ...(await clientsOf(sshd.tmux))].map(Number);
  expect(clients).toHaveLength(2);
  const pids = [...ours.map(({ pid }) => pid), ...clients];

  await app.kill();
  await expect.poll(async () => (await runningProcesses()).filter(({ pid }) => pids.includes(pid))).toEqual([]);
  expect(await sessionsOf(tmux)).toEqual(['flood', 'quiet']);
  expect(await sessionsOf(sshd.tmux)).toEqual(['flood']);
  expect(await sessionsOf(new TmuxServer(tmux.home, 'fresh'))).toEqual(['made']);
});
