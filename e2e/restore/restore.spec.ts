import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Desktop } from '../everyday/desktop';
import { configure, eventually, Typist } from '../keys/typist';
import { Dice } from '../mirror/random-output';
import { button, command, notice, sessionsOf, toasts } from '../remote/steps';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import type { Home } from '../support/home';
import type { TmuxServer } from '../support/tmux-server';

const NAMES = ['plain', `a "b" 'c'`, '$(touch pwned)', '#{pid} é漢', '-dash;'];
const SHAPE =
  '#I #W #{window_active} #{window_zoomed_flag} #P #{pane_active} #{pane_left},#{pane_top},#{pane_width},#{pane_height} #{pane_current_path}';

const folderOf = (home: Home): string => join(dirname(home.settingsFile), 'sessions');
const filesOf = (home: Home): string[] =>
  readdirSync(folderOf(home))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(folderOf(home), name));
const expectCopy = (home: Home, text: string): Promise<void> =>
  eventually(
    () => existsSync(folderOf(home)) && filesOf(home).some((file) => readFileSync(file, 'utf8').includes(text)),
  ).toBe(true);
const saved = async (app: App) =>
  (await app.call<{ sessions: { id: string; name: string; windows: number }[] }>('restore.list')).sessions;
const shapeOf = (tmux: TmuxServer, session = 'work'): Promise<string> =>
  tmux.run('list-panes', '-s', '-t', `=${session}:`, '-F', SHAPE);

/** Seeded tabs and splits, with awkward names and folders. */
async function furnish(tmux: TmuxServer, seed: number): Promise<void> {
  const dice = new Dice(seed);
  const literal = (text: string): string => text.replaceAll('#', '##').replace(/;$/, '\\;');
  const folder = (): string => {
    const path = tmux.home.resolve(dice.pick(NAMES));
    mkdirSync(path, { recursive: true });
    return literal(path);
  };
  await tmux.run('rename-window', '-t', 'work:', 'first');
  for (const index of [2, 3, 7]) {
    await tmux.run(
      'new-window',
      '-t',
      `work:${index}`,
      '-c',
      folder(),
      ';',
      'rename-window',
      '--',
      literal(dice.pick(NAMES)),
    );
    for (let splits = 1 + dice.below(3); splits > 0; splits--)
      await tmux.run('split-window', dice.pick(['-h', '-v', '-hd', '-vb']), '-t', 'work:', '-c', folder());
  }
  await tmux.run('resize-pane', '-Z', '-t', 'work:2', ';', 'select-window', '-t', 'work:3');
  await tmux.typeLine('work:0', `sh -c 'echo ran >>ran; cat' "a  b"`);
}

for (const [seed, where] of ['locally', 'over ssh'].entries()) {
  test(`a session comes back as it was after its server dies, and after the app does too, ${where}`, async ({
    home,
    tmux: local,
    sshd,
    launch,
  }) => {
    const tmux = where === 'locally' ? local : sshd.tmux;
    await tmux.newSession('work');
    let app = await launch([...(where === 'locally' ? local.args : sshd.args), '-t', 'work']);
    await Typist.sitDown(app, tmux);
    await furnish(tmux, seed + 1);
    await expectCopy(home, "'a  b'");
    const before = await shapeOf(tmux);
    expect([await saved(app), statSync(filesOf(home)[0]).mode & 0o777]).toEqual([[], 0o600]);

    await tmux.kill();
    await expect(notice(app).locator('figure')).toHaveCount(4);
    await button(app, 'Restore').click();
    await expect(app.page.locator('.restore-notice')).toContainText("'a  b'");
    expect(await shapeOf(tmux)).toBe(before);
    await tmux.waitForLine('work:0', `$ sh -c 'echo ran >>ran; cat' 'a  b'`);
    expect(readFileSync(tmux.home.resolve('ran'), 'utf8')).toBe('ran\n');
    await button(app, 'Run all').click();
    await eventually(() => readFileSync(tmux.home.resolve('ran'), 'utf8')).toBe('ran\nran\n');

    await eventually(() => filesOf(home).length).toBe(2);
    await app.kill();
    process.kill(Number(await tmux.format('#{pid}')), 'SIGKILL');
    app = await launch();
    await expect(notice(app)).toContainText('Mullion has a copy of “work”');
    await expect(sessionsOf(tmux)).rejects.toThrow();
    const [{ id, ...rest }, ...others] = await saved(app);
    expect([rest, others]).toMatchObject([{ name: 'work', windows: 4 }, []]);
    expect(await app.call('restore.run', { id })).toEqual({ connection: 1 });
    await eventually(() => shapeOf(tmux)).toBe(before);
    expect([await saved(app), existsSync(tmux.home.resolve('pwned'))]).toEqual([[], false]);
  });
}

test('neither a shutdown nor a new session replaces a copy, and what differs is said', async ({
  home,
  tmux,
  launch,
}) => {
  await tmux.newSession('work');
  mkdirSync(home.resolve('lost/deep'), { recursive: true });
  for (const name of ['b', 'c']) await tmux.run('new-window', '-n', name, '-c', home.resolve('lost/deep'));
  await tmux.typeLine('work:b', 'echo old $((6 * 7)); tail -f /dev/null');
  const settings = { saveScrollback: true, restorePrograms: ['tail'] };
  const first = await launch([...tmux.args, '-t', 'work'], { settings });
  await expectCopy(home, '"command": "tail -f');
  for (const pane of [2, 1]) {
    process.kill(Number(await tmux.format('#{pane_pid}', pane)), 'SIGHUP');
    await expect(first.page.getByRole('tab')).toHaveCount(pane);
  }
  process.kill(Number(await tmux.format('#{pane_pid}', 0)), 'SIGHUP');
  await expect(notice(first).locator('figure')).toHaveCount(3);
  await first.quit();

  rmSync(home.resolve('lost/deep'), { recursive: true });
  configure(tmux, 'set -g base-index 1');
  home.write(join(folderOf(home), 'damaged.json'), '{"windows": [');
  const app = await launch([...tmux.args, '-t', 'work']);
  await app.waitForState();
  await eventually(() => filesOf(home).length).toBe(3);
  await expect(app.page.locator('.restore-notice figure')).toHaveCount(3);
  await command(app, 'session.restore');
  await expect(toasts(app)).toContainText('damaged.json is not a session file: line 1');
  await app.page.keyboard.type('work\n\n');
  for (const text of ['“work-2”', 'lost/deep is missing', 'other numbers'])
    await expect(toasts(app)).toContainText(text);
  expect(await tmux.run('list-windows', '-a', '-F', '#S:#I')).toBe('work:1\nwork-2:1\nwork-2:2\nwork-2:3');
  await tmux.waitForLine('work-2:2', 'old 42');
  await eventually(() => tmux.format('#{pane_current_command} #{b:pane_current_path}', 'work-2:2')).toBe('tail lost');
});

test('a session that the user ends is not offered, and can be forgotten', async ({ home, tmux, launch }) => {
  await tmux.newSession('work');
  await tmux.run('rename-window', 'kept');
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  await expectCopy(home, 'kept');
  await user.type('exit\n');
  await expect(button(user.app, 'Start a new session')).toBeVisible();
  await expect(button(user.app, 'Restore')).toHaveCount(0);
  expect(await saved(user.app)).toEqual([]);
  await user.palette('restore a session');
  await user.type('\nforget\n');
  await eventually(() => filesOf(home)).toEqual([]);
});

test('what tmux-resurrect has brought back is not restored twice', async ({ home, tmux, launch }) => {
  configure(tmux, 'set -g @resurrect-restore-script-path /restore.sh');
  const start = () => tmux.run('new-session', '-d', '-s', 'work', '-n', 'twice', ';', 'split-window');
  await start();
  const app = await launch(tmux.args);
  await expectCopy(home, 'twice');
  await tmux.kill();
  await app.waitForState('closed');
  await start();
  await button(app, 'Restore').click();
  await expect(toasts(app)).toContainText('already restored');
  expect(await tmux.run('list-panes', '-a', '-F', '#S')).toBe('work\nwork');
});

test('an app that is killed in the middle of a save leaves the last copy whole', async ({ home, tmux, launch }) => {
  await tmux.newSession('work');
  await tmux.run('rename-window', 'before');
  const app = await launch(tmux.args);
  await expectCopy(home, 'before');
  await app.electron.evaluate(() => {
    const fs = process.getBuiltinModule('node:fs');
    const write = fs.writeFileSync;
    fs.writeFileSync = (file, data, options) => {
      const isCopy = String(file).includes('/sessions/');
      write(file, isCopy ? String(data).slice(0, 40) : data, options);
      if (isCopy) process.kill(process.pid, 'SIGKILL');
    };
  });
  await tmux.run('rename-window', 'after');
  await eventually(() => app.process.signalCode).toBe('SIGKILL');
  await tmux.kill();
  await expect(notice(await launch()).locator('figcaption')).toHaveText('before');
});

test('a session is exported, edited and opened, and shows its commands first', async ({ home, tmux, launch, cli }) => {
  await tmux.newSession('work');
  const app = await launch(tmux.args);
  await app.waitForState();
  const file = home.resolve('project/work.json');
  await (await Desktop.replace(app)).chooseFile(file);
  await command(app, 'session.export');
  await eventually(() => existsSync(file)).toBe(true);
  const project = JSON.parse(readFileSync(file, 'utf8'));
  project.windows.push({ name: 'build', layout: { horizontal: [{ cwd: '.', command: 'touch built\n' }, {}] } });
  home.write(file, `// edited\n${JSON.stringify({ ...project, name: 'project' })}`);
  expect((await cli.run(['open', file, ...tmux.args])).code).toBe(0);
  await expect(app.page.locator('.restore-notice')).toContainText('touch built');
  expect(existsSync(home.resolve('project/built'))).toBe(false);
  await button(app, 'Run all').click();
  await eventually(() => existsSync(home.resolve('project/built'))).toBe(true);
  expect(await cli.run(['open', home.write('bad.json', '{\n"windows": 3}')])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('line 2'),
  });
});
