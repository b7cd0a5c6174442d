import { mkdirSync, existsSync } from 'node:fs';
import type { PaneFacts, SessionFacts } from '../../shared/model/overview';
import { Desktop } from '../everyday/desktop';
import { wrapped } from '../everyday/place';
import { testEverywhere, testLocally } from '../keys/places';
import { eventually } from '../keys/typist';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { resizeWindow } from '../support/mirror';

const HOSTILE = `<img src=x> $(touch pwned) '"; é漢`;

const sessionsOf = async (app: App) => (await app.call<{ sessions: SessionFacts[] }>('sessions.list')).sessions;

function expectPane(app: App, id: number, facts: Partial<PaneFacts>): Promise<void> {
  const find = async () =>
    (await sessionsOf(app))
      .flatMap(({ windows }) => windows.flatMap(({ panes }) => panes))
      .find((pane) => pane.id === id);
  return expect.poll(find, { intervals: [100], timeout: 30_000 }).toMatchObject(facts);
}

testEverywhere('every source of attention is heard, in open and unopened sessions', async ({ tmux, arrive }) => {
  const { app, page } = await arrive();
  const desktop = await Desktop.replace(app);
  const [events, plain] = [await app.subscribe({ events: ['attention'] }), await app.subscribe({ panes: [0] })];
  const addPane = async (target: string): Promise<number> => {
    const pane = Number((await tmux.run('new-window', '-dP', '-F', '#{pane_id}', '-t', target)).slice(1));
    await tmux.waitForLine(pane, '$');
    await expectPane(app, pane, { attention: null });
    return pane;
  };
  const print = (pane: number, output: string): Promise<void> =>
    tmux.typeLine(pane, `cat ${tmux.home.write(`output-${pane}`, output)}`);
  await tmux.newSession('other');
  const long = [await addPane('main:'), await addPane('other:')];
  for (const pane of long) await tmux.typeLine(pane, 'sleep 10');

  const asking = await addPane('other:');
  await tmux.run(
    'set',
    '-p',
    '-t',
    `%${asking}`,
    '@mullion-notice',
    `${HOSTILE}\n%end 1 1 1`,
    ';',
    'set',
    '-p',
    '-t',
    `%${asking}`,
    '@mullion-state',
    'waiting',
  );
  await events.waitForEvent(
    'attention',
    ({ id, data }) => id === asking && (data as PaneFacts).attention === 'waiting',
  );
  await expectPane(app, asking, { notice: `${HOSTILE}\n%end 1 1 1` });
  expect((await desktop.notifications())[0].body).toContain('&lt;img');

  const sources: [string, string, Partial<PaneFacts>][] = [
    ['other:', '\x07', { attention: 'waiting' }],
    ['main:', '\x07', { attention: 'waiting' }],
    ['main:', `\x1b]9;${HOSTILE}\x07`, { attention: 'waiting', notice: HOSTILE }],
    ['main:', wrapped('\x1b]777;notify;Tests;passed\x07'), { notice: 'Tests: passed' }],
    ['main:', wrapped('\x1b]99;;Ready\x1b\\'), { notice: 'Ready' }],
    ['main:', '\x1b]9;4;1;40\x07', { attention: 'working', progress: 40 }],
    ['main:', wrapped('\x1b]9;4;2;70\x07'), { attention: 'failed', progress: 70 }],
  ];
  for (const [target, output, facts] of sources) {
    const pane = await addPane(target);
    await print(pane, output);
    await expectPane(app, pane, facts);
  }
  for (const pane of long) await expectPane(app, pane, { attention: 'done' });
  await expect(page.getByRole('tab').last()).toHaveAttribute('data-state', 'failed');
  await expect(page.locator('.need-count')).toHaveText('9');
  expect(plain.events.map(({ event }) => event)).not.toContain('attention');

  await app.call('command.run', { name: 'view.nextAttention' });
  await expect(page.locator('.pane.active')).toHaveAttribute('data-pane', String(asking));
  await expectPane(app, asking, { attention: null });
  await eventually(() => tmux.format('#{@mullion-state}', asking)).toBe('');
});

testEverywhere('the sidebar shows branches and ports, and is driven by the keyboard', async ({ tmux, arrive }) => {
  const user = await arrive();
  const { app, page } = user;
  const project = tmux.home.resolve(`${HOSTILE}/src`);
  mkdirSync(project, { recursive: true });
  tmux.home.write(`${HOSTILE}/.git/HEAD`, 'ref: refs/heads/fix/<b>\n');
  const serving = `python3 -c "import socket,sys; s=socket.create_server(('127.0.0.1',0)); print('port',s.getsockname()[1]); input()"`;
  await tmux.run('new-session', '-d', '-s', HOSTILE, '-c', project, serving);
  await tmux.waitForLine(1, /^port/);
  const port = Number((await tmux.capture(1))[0].slice(5));
  await expectPane(app, 1, { branch: 'fix/<b>', ports: [port], cwd: project, command: 'python3' });
  expect((await sessionsOf(app)).map(({ name, connection }) => [name, connection === null])).toEqual([
    [HOSTILE, true],
    ['main', false],
  ]);

  await user.press('C-S-H');
  const rows = page.getByRole('treeitem');
  await expect(rows.filter({ hasText: 'fix/<b>' })).toContainText(`:${port}`);
  await user.type('fix/');
  await expect(rows).toHaveCount(3);
  await user.press('F2');
  await page.getByRole('textbox', { name: 'New name' }).fill('#{pid} served');
  await user.press('Enter');
  await eventually(() => tmux.format('#W', 1)).toBe('#{pid} served');
  await user.press('Insert');
  await eventually(() => tmux.format('#{session_windows}', 1)).toBe('2');
  await user.press('Enter');
  await expect(page.locator('.pane.active')).toHaveAttribute('data-pane', '1');
  await user.expectFocusInPane();
  await user.press('C-M-S-H');
  await user.type('main');
  await expect(page.getByRole('treeitem', { selected: true })).toHaveText('main');
  await user.press('DC');
  await user.read('Close the session “main”', 'y');
  await eventually(async () => (await sessionsOf(app)).length).toBe(1);
  expect([tmux.home.path, project].some((folder) => existsSync(`${folder}/pwned`))).toBe(false);
});

test('the sidebar is remembered, and a silent host delays no list', async ({ sshd, relay, launch }) => {
  await sshd.tmux.newSession('far');
  const first = await launch(sshd.args);
  await first.waitForState();
  await first.call('command.run', { name: 'view.sidebar' });
  await first.page.keyboard.press('Alt+ArrowRight');
  await expect(first.page.locator('.sidebar')).toHaveCSS('width', '300px');
  await first.quit();
  const app = await launch([], { settings: { hostColors: { testhost: '#ff0000' } } });
  await expect(app.page.getByRole('treeitem').nth(1)).toHaveText('far');
  await expect(app.page.locator('.sidebar')).toHaveCSS('width', '300px');
  await expect(app.page.locator('.tab-bar')).toHaveCSS('box-shadow', /255, 0, 0/);
  relay.stall();
  expect((await sessionsOf(app)).map(({ name }) => name)).toEqual(['far']);
});

for (const [shell, start] of Object.entries({ bash: 'bash --norc', zsh: 'zsh -f', fish: 'fish --no-config' })) {
  test(`with its integration, ${shell} marks commands, and the marks outlast a resize`, async ({
    home,
    tmux,
    launch,
    cli,
  }) => {
    home.write('marks', (await cli.run(['shell-integration', shell])).stdout);
    mkdirSync(home.resolve('.local/share/fish/generated_completions'), { recursive: true });
    await tmux.newSession('main', { command: start });
    const app = await launch(tmux.args);
    await app.waitForState();
    const events = await app.subscribe({ events: ['command_finished'] });
    await app.readPane(0);
    await tmux.typeLine(0, 'source marks; echo sourced');
    await tmux.waitForLine(0, 'sourced');
    const command = `sh -c 'seq -s " " 60; echo end; exit 3'`;
    await tmux.typeLine(0, command);
    const { data } = await events.waitForEvent('command_finished');
    expect(data).toEqual({ command, exit: 3, seconds: expect.any(Number) });
    await expect(app.page.locator('.failed-command')).toHaveCount(1);
    await resizeWindow(app, 700, 500);
    // A subscriber's first output is a snapshot, which the window gets too.
    await app.subscribe({ events: ['pane_output'] });
    await app.call('command.run', { name: 'edit.copyLastOutput' });
    const numbers = Array.from({ length: 60 }, (_, index) => index + 1).join(' ');
    expect(await app.electron.evaluate(({ clipboard }) => clipboard.readText())).toBe(`${numbers}\nend`);
    await expect(app.page.locator('.failed-command')).toHaveCount(1);
  });
}

testLocally('the menus have the colours of the theme', async ({ arrive }) => {
  const user = await arrive();
  await user.page.getByRole('button', { name: 'Menu' }).click();
  await expect(user.page.getByRole('menu')).toHaveCSS('color', 'rgb(216, 220, 232)');
  await user.page.getByRole('menuitem', { name: 'Tab', exact: true }).click();
  await user.press('Down', 'Enter');
  await expect(user.page.getByRole('tab')).toHaveCount(2);
});
