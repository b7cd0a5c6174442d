import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { runningProcesses } from '../support/processes';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored } from '../support/mirror';
import type { Sshd } from '../support/sshd';
import { waitFor } from '../support/wait';
import {
  answer,
  attach,
  button,
  clientsOf,
  command,
  connect,
  notice,
  onHost,
  reaches,
  sessionsOf,
  textOf,
  toasts,
  typeLine,
  waitForText,
} from './steps';

/** Prints numbered lines for as long as the file `go` exists. */
const COUNTER = `import os, time
n = 0
while True:
    if os.path.exists('go'):
        n += 1
        print('line', n, flush=True)
    time.sleep(0.01)
`;

/** The app has lost the link, and cannot get it back until the relay accepts again. */
async function goOffline(app: App, { relay }: Sshd): Promise<void> {
  relay.refuse();
  relay.cut();
  await app.waitForState('reconnecting');
}

async function comeBack(app: App, { relay }: Sshd): Promise<void> {
  await relay.accept();
  await command(app, 'session.reconnect');
}

test('twenty cuts and a silent stall lose and double no line', async ({ launch, home, sshd, relay }) => {
  test.slow();
  sshd.home.write('.tmux.conf', 'set -g history-limit 50000\n');
  sshd.home.write('go', '');
  const pane = await sshd.tmux.newSession('main', { command: `python3 ${sshd.home.write('count.py', COUNTER)}` });
  // A shared link outlives the ssh that opened it, also when it is dead.
  const sharing = `  ControlMaster auto\n  ControlPersist 60\n  ControlPath ${home.resolve('run/shared')}\n`;
  const app = await launch(sshd.args, { settings: { scrollback: 50_000 } });
  await app.waitForState();
  const numbers = async (): Promise<number[]> =>
    [...(await textOf(app, pane)).matchAll(/^line (\d+)$/gm)].map(([, number]) => Number(number));

  async function expectEveryLine(): Promise<void> {
    await app.waitForState();
    // Lines that come after the snapshot must join it without a seam, before any audit could mend one.
    const newest = Number(/(\d+)\s*$/.exec((await sshd.tmux.capture(pane)).join('\n'))?.[1] ?? 0);
    const seen = await waitFor('newer lines', async () => {
      const all = await numbers();
      return all.at(-1)! > newest + 3 && all;
    });
    expect(seen).toEqual(seen.map((_, index) => index + 1));
    await sshd.tmux.run('run-shell', `rm ${sshd.home.resolve('go')}`);
    await expectPaneMirrored(app, sshd.tmux, pane);
    sshd.home.write('go', '');
  }

  async function cutAfter(byteCount: number): Promise<void> {
    const { bytesToClient } = relay.traffic;
    await waitFor('the moment', () => relay.traffic.bytesToClient > bytesToClient + byteCount);
    const { connections } = relay.traffic;
    relay.cut();
    await waitFor('a new link', () => relay.traffic.connections > connections);
  }

  const moments = fc.sample(fc.noBias(fc.nat(1500)), { seed: 5, numRuns: 20 });
  for (const [index, moment] of moments.entries()) {
    await test.step(`cut ${index + 1}`, async () => {
      if (index === moments.length - 1)
        home.write(home.sshConfigFile, `${readFileSync(home.sshConfigFile, 'utf8')}${sharing}`);
      await cutAfter(moment);
      // Some are followed by another, during the login or the snapshot.
      if (index % 4 === 0) await cutAfter(moment * 20);
      await expectEveryLine();
    });
  }

  await test.step('the stall', async () => {
    const events = await app.subscribe({ events: ['enter', 'exit'] });
    relay.stallOpenConnections();
    expect(await events.waitForEvent('exit')).toMatchObject({ data: 'The link went silent' });
    await events.waitForEvent('enter');
    await expectEveryLine();
    await expect.poll(() => clientsOf(sshd.tmux), 'the dead client is gone').toHaveLength(1);
  });
});

test('a silent link says so, and holds no keys of other connections', async ({ launch, tmux, sshd, relay }) => {
  await tmux.newSession('here');
  await sshd.tmux.newSession('there');
  const app = await launch(tmux.args);
  const { keyboard } = app.page;
  await app.waitForState();
  const remote = await attach(app, onHost(sshd));
  await typeLine(app, 'echo ready');
  await sshd.tmux.waitForLine(0, 'ready');

  relay.stallOpenConnections();
  await keyboard.press('Control+Shift+D');
  await keyboard.type('held\n');
  await expect(app.page.locator('.indicators')).toContainText('not answering');
  await keyboard.press('Control+Shift+J');
  await expect(toasts(app)).toContainText('Not sent: 5 keys typed into a silent link');
  await answer(app, 'here › 0');
  await typeLine(app, 'echo free');
  await tmux.waitForLine(0, 'free');
  expect(relay.traffic.connections, 'the link has not been given up yet').toBe(1);

  relay.resume();
  await reaches(app, remote.id, 'attached');
  await expect.poll(() => sshd.tmux.panes()).toHaveLength(2);
  await app.page.getByRole('tab').last().click();
  await expect(app.page.locator('.pane')).toHaveCount(2);
  await expect(app.page.locator('.indicators')).not.toContainText('not answering');
  const screens = await Promise.all([tmux.capture(0), sshd.tmux.capture(0), sshd.tmux.capture(1)]);
  expect(screens.join()).not.toContain('held');
});

test('offline, the panes stay, keys are dropped, and the place is kept', async ({ launch, sshd, relay }) => {
  await sshd.tmux.newSession();
  await sshd.tmux.run('new-window', ';', 'split-window', '-h');
  const pane = 2;
  const app = await launch(sshd.args);
  await app.waitForState();
  await sshd.tmux.waitForLine(pane, '$');
  await typeLine(app, 'seq 500');
  await waitForText(app, pane, /500\n\$$/);

  await goOffline(app, sshd);
  await expect(notice(app)).toContainText(/Offline · testhost refused the connection.*Trying again in/);
  await expect(app.page.locator('.grid.offline')).toBeVisible();
  expect(await textOf(app, pane)).toMatch(/500\n\$$/);
  await app.page.keyboard.type('lost\n');
  await expect(notice(app)).toContainText('5 keys not sent');
  await expect(app.call('pane.send', { pane, text: 'lost' })).rejects.toThrow('not attached');

  const terminal = app.page.locator('.terminal-host:focus-within');
  const topRow = terminal.locator('.xterm-rows > div').first();
  const bottomOfHistory = await topRow.innerText();
  await app.page.keyboard.press('Shift+PageUp');
  await expect(topRow).not.toHaveText(bottomOfHistory);
  const place = await topRow.innerText();
  await sshd.tmux.typeLine(pane, 'seq 1000 1100');
  await sshd.tmux.waitForLine(pane, '1100');

  await test.step('waking up tries again at once, as does the button', async () => {
    relay.stall();
    await relay.accept();
    const { connections } = relay.traffic;
    await button(app, 'Retry now').click();
    await waitFor('an attempt', () => relay.traffic.connections > connections);
    const hanging = relay.traffic.connections;
    await app.electron.evaluate(({ powerMonitor }) => powerMonitor.emit('resume'));
    await waitFor('another attempt', () => relay.traffic.connections > hanging);
    await expect(notice(app), 'the hanging attempt was not waited out').toContainText('refused');
    relay.resume();
  });

  expect(await app.waitForState()).toMatchObject({ active_window: 1 });
  await expect(toasts(app)).toContainText('5 keys typed while offline');
  await expectPaneMirrored(app, sshd.tmux, pane);
  await expect(topRow).toHaveText(place);
  await typeLine(app, 'echo back');
  await sshd.tmux.waitForLine(pane, 'back');
  expect(await textOf(app, pane)).not.toContain('lost');
});

test('it does not reconnect when it should not, and never makes a session unasked', async ({ launch, sshd, relay }) => {
  await sshd.tmux.newSession('main');
  await sshd.tmux.newSession('spare');
  const app = await launch([...sshd.args, '-t', 'main']);
  const { id } = await app.waitForState();
  async function expectClosed(words: string): Promise<void> {
    await reaches(app, id, 'closed');
    await expect(notice(app)).toContainText(words);
  }
  async function returnBy(name: string): Promise<void> {
    await expect(notice(app)).not.toContainText('Offline');
    const { connections } = relay.traffic;
    await button(app, name).click();
    await reaches(app, id, 'attached');
    expect(relay.traffic.connections, 'only the click logs in').toBe(connections + 1);
  }

  await test.step('a detach, by another client or over a dead link', async () => {
    await sshd.tmux.run('detach-client', '-s', 'main');
    await expectClosed('Detached');
    await returnBy('Attach again');
    await app.call('tmux.run', { args: ['list-windows'] });
    const [client] = (await clientsOf(sshd.tmux)).map(Number);
    relay.stallOpenConnections();
    await command(app, 'session.detach');
    await expectClosed('Detached');
    // A client that waited for a word over the dead link would take the server down.
    await sshd.tmux.run('detach-client', '-s', 'main');
    await waitFor('the client to exit', async () => !(await runningProcesses()).some(({ pid }) => pid === client));
    relay.cut();
    await returnBy('Attach again');
    expect(relay.traffic.connections).toBe(3);
  });

  await test.step('failed authentication', async () => {
    sshd.configure({ config: ['AuthorizedKeysFile none'] });
    relay.cut();
    await expectClosed('Authentication failed on testhost');
    sshd.configure({});
    await returnBy('Try again');
    expect(relay.traffic.connections).toBe(5);
  });

  await test.step('giving up, after which the session ends', async () => {
    await goOffline(app, sshd);
    await button(app, 'Give up').click();
    await expectClosed('Not connected');
    await sshd.tmux.run('kill-session', '-t', 'main');
    await relay.accept();
    await button(app, 'Connect').click();
    await expectClosed('The session is gone');
    expect(await sessionsOf(sshd.tmux)).toEqual(['spare']);
    await returnBy('Start a new session');
    expect(await sessionsOf(sshd.tmux)).toEqual(['main', 'spare']);
  });

  await test.step('a new server, with a session of the same name and id', async () => {
    await goOffline(app, sshd);
    await sshd.tmux.kill();
    for (const name of ['zero', 'one', 'main']) await sshd.tmux.newSession(name);
    await comeBack(app, sshd);
    await expectClosed('The tmux server has been restarted');
    await returnBy('Use the new server');
    await expectPaneMirrored(app, sshd.tmux, 2);
  });

  await test.step('no server', async () => {
    await goOffline(app, sshd);
    await sshd.tmux.kill();
    await comeBack(app, sshd);
    await expectClosed('The session is gone');
    await expect(sessionsOf(sshd.tmux)).rejects.toThrow();
  });
});

test('a transport that prints a line and closes in the middle of a reply', async ({ launch, home, tmux, sshd }) => {
  await tmux.newSession();
  await sshd.tmux.newSession();
  const transport = home.write(
    'transport.py',
    `import os, pty, sys, tty
def from_tmux(descriptor):
    before, mark, _ = os.read(descriptor, 65536).partition(b'cut-here')
    if mark:
        os.write(1, before + b'The gateway is going down\\r\\n')
        os._exit(1)
    return before
pty.spawn(sys.argv[1:], from_tmux)
`,
  );
  const ssh = home.write('real-ssh', readFileSync(home.resolve('bin/ssh')), 0o700);
  home.writeScript('bin/ssh', `exec python3 ${transport} ${ssh} "$@"`);
  const tmuxPath = home.writeScript(
    'wrapped-tmux',
    `case "$*" in *-CC*) exec python3 ${transport} tmux "$@";; esac; exec tmux "$@"`,
  );
  const app = await launch(['--shell'], { settings: { tmuxPath } });
  const events = await app.subscribe({ events: ['exit'] });

  async function breakOff(connection: number | string): Promise<void> {
    const run = (...args: string[]): Promise<unknown> => app.call('tmux.run', { connection, args });
    await expect(run('display-message', '-p', 'cut-here')).rejects.toThrow('The gateway is going down');
    const exit = await events.waitForEvent('exit', (event) => event.connection === connection);
    expect(exit.data).toBe('The gateway is going down');
  }

  await breakOff((await attach(app, { socket_path: tmux.socketPath })).id);
  await expect(notice(app)).toContainText('The gateway is going down');

  const remote = await connect(app, onHost(sshd));
  await reaches(app, remote, 'attached');
  sshd.relay.refuse();
  await breakOff(remote);
  await expect(notice(app)).toContainText('The gateway is going down');
});
