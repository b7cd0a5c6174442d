import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { attachOrdinaryClient } from '../support/ordinary-client';
import type { TmuxServer } from '../support/tmux-server';
import { testEverywhere, testLocally } from './places';
import { configure, eventually, readText, Typist } from './typist';

const CONFIG = String.raw`
set -s command-alias[100] 'mymenu=display-menu "A $x" a "display \"#S\""'
set-hook -g client-attached 'set -g @seen "~ $USER"'
set-hook -g alert-bell { if -F 1 { display-popup -E true } }
bind -N 'Opens it' -r P display-popup -E 'cat "$HOME"' \; display done
bind -n F8 run 'tmux display-popup -E "echo Open; head -1 > ~/line-$(tmux display -p "##S")"; touch ~/returned'`;

const LISTINGS = [
  ...['-s', '-g', '-gw'].map((scope) => ['show-options', scope]),
  ...['-g', '-gw'].map((scope) => ['show-hooks', scope]),
  ...[['show-environment', '-gh'], ['list-keys'], ['list-keys', '-N'], ['list-buffers']],
  ['list-windows', '-a', '-F', '#S #I'],
];

async function setUpOf(tmux: TmuxServer): Promise<string[]> {
  const listings = await Promise.all(LISTINGS.map((command) => tmux.run(...command)));
  return listings.flatMap((text) => text.split('\n')).filter((line) => !line.startsWith('@seen'));
}

async function startServer(tmux: TmuxServer): Promise<string[]> {
  configure(tmux, CONFIG);
  await tmux.newSession('main');
  return setUpOf(tmux);
}

async function leavesNoTrace(tmux: TmuxServer, start: () => Promise<App>): Promise<void> {
  const before = await startServer(tmux);
  const { home } = tmux;

  await test.step('a detach, after the config was sourced again', async () => {
    const user = await Typist.sitDown(await start(), tmux);
    await user.press('F8');
    await user.read('Open', 'Enter');
    await user.type('tmux source-file ~/.tmux.conf; echo sourced\n');
    await user.expectLine('sourced');
    await user.prefix('d');
    await user.app.waitForState('closed');
    await eventually(() => setUpOf(tmux)).toEqual(before);
    await user.app.quit();
  });

  await test.step('SIGKILL with a popup open', async () => {
    const user = await Typist.sitDown(await start(), tmux);
    await user.type('clear; tmux popup -E "echo Open; cat"; echo let go\n');
    await expect(user.dialog).toContainText('│Open');
    await user.app.kill();
    await tmux.waitForLine(0, 'let go');
    await eventually(() => tmux.run('list-clients')).toBe('');
    await eventually(() => setUpOf(tmux)).toEqual(before);
  });

  await test.step('an ordinary client has its popups to itself, with or without a Mullion', async () => {
    const user = await Typist.sitDown(await start(), tmux);
    await user.type('\n');
    const client = await attachOrdinaryClient(tmux, 'main');
    let drawn = '';
    client.onData((data) => (drawn += data));
    client.write('\x1b[19~');
    await eventually(() => drawn).toContain('Open');
    client.write('theirs\r');
    await eventually(() => readText(home.resolve('line-main'))).toBe('theirs\n');
    await expect(user.page.locator('.stand-in')).toHaveCount(0);

    await user.press('F8');
    await user.type('ours\n');
    await eventually(() => readText(home.resolve('line-main'))).toBe('ours\n');
    await user.app.quit();
    await eventually(() => setUpOf(tmux)).toEqual(before);
  });
}

test('a server is left as it was, locally', ({ tmux, launch }) =>
  leavesNoTrace(tmux, () => launch([...tmux.args, '-t', 'main'])));

test('a server is left as it was, over ssh', ({ sshd, launch }) =>
  leavesNoTrace(sshd.tmux, () => launch([...sshd.args, '-t', 'main'])));

test('the next attach removes what a server could not', async ({ tmux, launch }) => {
  const before = await startServer(tmux);
  const first = await Typist.sitDown(await launch(tmux.args), tmux);
  await eventually(() => tmux.run('show-hooks', '-g')).toContain('client-detached[9000]');
  // A session's own hook hides ours.
  await tmux.run('set-hook', '-t', 'main', 'client-detached', '');
  await first.app.kill();
  await eventually(() => tmux.run('list-clients')).toBe('');
  await tmux.run('set-hook', '-u', '-t', 'main', 'client-detached');
  await tmux.run('new-window', '-d', '-n', 'mullion-popup-1', 'cat');
  expect(await tmux.run('show-options', '-s')).toContain('MULLION_GATE');

  await launch(tmux.args, { settings: { tmuxAdditions: false } });
  await eventually(() => setUpOf(tmux)).toEqual(before);
});

for (const sessions of [
  ['main', 'main'],
  ['main', 'other'],
]) {
  test(`two Mullions each get their own popups, in ${sessions.join(' and ')}`, async ({ tmux, home, launch }) => {
    await startServer(tmux);
    await tmux.newSession('other');
    const before = await setUpOf(tmux);
    const users: Typist[] = [];
    for (const [index, session] of sessions.entries()) {
      const env = {
        XDG_CONFIG_HOME: home.resolve(`config-${index}`),
        MULLION_SOCKET: home.resolve(`run/${index}.sock`),
      };
      users.push(await Typist.sitDown(await launch([...tmux.args, '-t', session], { env }), tmux));
    }
    const open = async (index: number, how: () => Promise<void>, line: string): Promise<void> => {
      await how();
      await expect(users[index]!.dialog).toContainText('│Open');
      await expect(users[1 - index]!.page.locator('.stand-in')).toHaveCount(0);
      await users[index]!.type(`${line}\n`);
      await eventually(() => readText(home.resolve(`line-${sessions[index]}`))).toBe(`${line}\n`);
      await users[index]!.expectAlone();
    };
    for (const index of [0, 1, 0]) {
      const user = users[index]!;
      await open(index, () => user.press('F8'), `by key ${index}`);
      const typed = `tmux popup -E 'echo Open; head -1 > ~/line-${sessions[index]}'\n`;
      await open(index, () => user.type(typed), `by program ${index}`);
    }

    await users[0]!.app.quit();
    await users[1]!.press('F8');
    await users[1]!.read('│Open', 'Enter');
    await users[1]!.app.quit();
    await eventually(() => setUpOf(tmux)).toEqual(before);
  });
}

test('with the setting off nothing is added, and keys for a popup reach no shell', async ({ tmux, home, launch }) => {
  const before = await startServer(tmux);
  const user = await Typist.sitDown(await launch(tmux.args, { settings: { tmuxAdditions: false } }), tmux);
  await user.press('F8');
  await user.type('touch beneath\n');
  await expect(user.dialog).toContainText('“tmuxAdditions”, which is off');
  await eventually(() => readText(home.resolve('returned'))).toBe('');
  expect(await setUpOf(tmux)).toEqual(before);
  await user.read('could not be shown');
  await user.prefix('?');
  await user.read('Split window vertically');
  await user.type('echo afterwards\n');
  await user.expectLine('afterwards');
  expect((await tmux.capture(0)).join()).not.toContain('beneath');

  home.writeSettings({ tmuxAdditions: true });
  await eventually(() => tmux.run('show-options', '-s')).toContain('MULLION_GATE');
  await user.press('F8');
  await user.read('│Open', 'Enter');
  home.writeSettings({ tmuxAdditions: false });
  await eventually(() => setUpOf(tmux)).toEqual(before);
});

testEverywhere('a popup that gets past the gate is closed, and its keys go nowhere', async ({ tmux, arrive }) => {
  const user = await arrive();
  for (const popup of ['display-pop', `popup -c "$(tmux display -p '#{client_name}')"`]) {
    await user.type(`clear; tmux ${popup} -E cat; echo let go\n`);
    await expect(user.page.getByRole('dialog', { name: 'could not be shown' })).toBeVisible();
    await user.type('touch beneath\n');
    await user.expectLine('let go');
    await user.press('Escape');
    await user.expectAlone();
    expect((await tmux.capture(0)).join()).not.toContain('beneath');
  }
});

testLocally('keys wait for a slow binding, until the user gives up', async ({ tmux, arrive }) => {
  const user = await arrive(`bind -n F2 run 'tmux wait-for go' \\; new-window`);
  await user.press('F2');
  await user.type('echo waited\n');
  await expect(user.page.getByLabel('Status line')).toContainText('Ctrl+C stops waiting');
  await tmux.run('wait-for', '-S', 'go');
  await tmux.waitForLine('main:1', 'waited');

  await user.press('F2');
  await user.type('echo dropped\n');
  await expect(user.page.getByLabel('Status line')).toContainText('Ctrl+C stops waiting');
  await user.press('C-c');
  await expect(user.messages).toContainText('Not sent: 13 keys');
  await user.type('echo free\n');
  await user.expectLine('free');
  expect((await tmux.capture('main:1')).join()).not.toContain('dropped');
});
