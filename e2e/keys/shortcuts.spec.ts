import { COMMAND_NAMES, COMMANDS, type CommandName } from '../../shared/settings/commands';
import { expect, test } from '../support/fixtures';
import { TmuxServer } from '../support/tmux-server';
import { eventually, Typist } from './typist';

const PLACES: Record<string, string> = {
  ',': 'Comma',
  '.': 'Period',
  ';': 'Semicolon',
  '[': 'BracketLeft',
  ']': 'BracketRight',
  '\\': 'Backslash',
};

/** Presses a command's default chord, by the key's place so that Shift changes what it types. */
function pressChord({ page }: Typist, name: CommandName): Promise<void> {
  const [chord = ''] = COMMANDS[name][process.platform === 'darwin' ? 'mac' : 'linux'];
  const keys = chord.replace('Ctrl', 'Control').replace('Cmd', 'Meta').split('+');
  const key = keys.pop()!;
  const place = PLACES[key] ?? key.replace(/^[A-Z]$/, 'Key$&').replace(/^(Up|Down|Left|Right)$/, 'Arrow$&');
  return page.keyboard.press([...keys, place].join('+'));
}

test('a working day needs no mouse, and uses every shortcut', async ({ tmux, home, launch }) => {
  test.slow();
  await tmux.newSession();
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  const { page } = user;
  const unpressed = new Set(COMMAND_NAMES.filter((name) => COMMANDS[name].linux.length > 0));
  const press = (name: CommandName): Promise<void> => {
    unpressed.delete(name);
    return pressChord(user, name);
  };
  const check = (name: CommandName, format: string, value: string | number): Promise<void> =>
    test.step(name, () => press(name).then(() => user.expectFormat(format, value)));

  await test.step('arranging panes', async () => {
    await check('pane.splitRight', '#D #{pane_at_left}', '%1 0');
    await check('pane.splitDown', '#D #{pane_at_top}', '%2 0');
    await check('pane.focusLeft', '#D', '%0');
    await check('pane.focusRight', '#D', '%2');
    await check('pane.focusUp', '#D', '%1');
    await check('pane.focusDown', '#D', '%2');
    const [left = 0, top = 0] = (await user.format('#{pane_left} #{pane_top}')).split(' ').map(Number);
    await check('pane.resizeLeft', '#{pane_left}', left - 4);
    await check('pane.resizeRight', '#{pane_left}', left);
    await check('pane.resizeDown', '#{pane_top}', top + 2);
    await check('pane.resizeUp', '#{pane_top}', top);
    await check('pane.swapPrevious', '#D #P', '%2 1');
    await check('pane.swapNext', '#D #P', '%2 2');
    await tmux.run('resize-pane', '-y', '2');
    await check('pane.evenOut', '#{e|>:#{pane_height},5}', 1);
    await check('pane.zoom', '#{window_zoomed_flag}', 1);
    await check('pane.zoom', '#{window_zoomed_flag}', 0);
  });

  await test.step('broadcasting', async () => {
    await press('pane.broadcast');
    await user.type('echo all\n');
    await expect(page.getByText('typing in all panes')).toBeVisible();
    await expect(page.locator('.grid.broadcasting')).toBeVisible();
    await press('pane.broadcast');
    await user.type('echo one\n');
    await user.expectLine('one');
    for (const pane of [0, 1]) {
      await tmux.waitForLine(pane, 'all');
      expect(await tmux.capture(pane)).not.toContain('one');
    }
    await expect(page.getByText('typing in all panes')).toHaveCount(0);
  });

  await test.step('tabs', async () => {
    await check('pane.breakOut', '#I #D', '1 %2');
    await check('tab.new', '#I', 2);
    await press('tab.rename');
    await user.type('logs\n');
    await user.expectFormat('#W', 'logs');
    await user.expectFocusInPane();
    await check('tab.moveLeft', '#I #W', '1 logs');
    await check('tab.moveRight', '#I #W', '2 logs');
    await check('tab.next', '#I', 0);
    await press('pane.moveToTab');
    await user.type('logs\n');
    await user.expectFormat('#W #{window_panes}', 'logs 2');
    await check('pane.close', '#W #{window_panes}', 'logs 1');
    await check('tab.previous', '#I', 1);
    await check('tab.last', '#I', 2);
    for (let index = 3; index <= 9; index++) await tmux.run('new-window', '-d', 'cat');
    await expect(page.getByRole('tab')).toHaveCount(10);
    for (let index = 0; index <= 9; index++) await check(`tab.${index}` as CommandName, '#I', index);
    await press('tab.close');
    await expect(user.dialog).toContainText('This ends cat');
    await user.press('y');
    await user.expectFormat('#{session_windows}', 9);
    await press('view.goTo');
    await user.type('logs\n');
    await user.expectFormat('#W', 'logs');
  });

  await test.step('reading, finding and copying', async () => {
    const rows = page.locator('.pane.active .xterm-rows');
    home.writeScript(
      'log',
      `for n in 1 2; do printf '\\033]133;A\\007mark-%s\\n' $n; seq 100; done; echo /tmp/last.txt`,
    );
    await user.type('./log\n');
    await expect(rows).toContainText('/tmp/last.txt');
    await press('view.pageUp');
    await expect(rows).not.toContainText('/tmp/last.txt');
    await press('view.pageDown');
    await expect(rows).toContainText('/tmp/last.txt');
    await press('view.previousPrompt');
    await expect(rows).toContainText('mark-2');
    await press('view.previousPrompt');
    await expect(rows).toContainText('mark-1');
    await press('view.nextPrompt');
    await expect(rows).toContainText('mark-2');
    await press('edit.find');
    await user.type('mark-1');
    await expect(rows).toContainText('mark-1');
    await user.press('Escape');
    await user.expectFocusInPane();
    await press('edit.findAll');
    await user.type('last.txt\n');
    await user.read('/tmp/last.txt');
    await press('edit.selectAll');
    await press('edit.copy');
    await eventually(() => user.clipboard()).toMatch(/mark-1.*mark-2/s);
    await press('edit.copyMode');
    await expect(page.locator('.copy-mode')).toBeVisible();
    await user.press('q');
    await press('edit.quickSelect');
    await user.type((await page.locator('.quick-select .hint').last().textContent())!);
    await eventually(() => user.clipboard()).toBe('/tmp/last.txt');
    await user.type('echo ');
    await press('edit.paste');
    await user.type('!\n');
    await user.expectLine('/tmp/last.txt!');
    await check('edit.clearHistory', '#{history_size}', 0);
    const width = await user.format('#{window_width}');
    await check('view.fontLarger', `#{e|<:#{window_width},${width}}`, 1);
    await check('view.fontReset', '#{window_width}', width);
    await check('view.fontSmaller', `#{e|>:#{window_width},${width}}`, 1);
  });

  await test.step('what goes to the desktop', async () => {
    // The test's display has no window manager and no editor, so the requests are caught on their way out.
    const requests = await user.app.electron.evaluateHandle(({ BrowserWindow, shell }) => {
      const caught: string[] = [];
      BrowserWindow.getAllWindows()[0]!.setFullScreen = (on) => void caught.push(`full screen ${on}`);
      shell.openPath = (path) => Promise.resolve(caught.push(path)).then(() => '');
      return caught;
    });
    await press('view.fullScreen');
    await press('settings.open');
    await eventually(() => requests.jsonValue()).toEqual(['full screen true', home.settingsFile]);
  });

  await test.step('sessions, and going home', async () => {
    await press('session.new');
    await user.type('evening\n');
    await user.expectFormat('#S', 'evening');
    await press('session.switch');
    await user.type('main\n');
    await press('session.command');
    await user.type('rename-window done\n');
    await user.expectFormat('#S #W', 'main done');
    await press('view.sidebar');
    await expect(page.getByRole('treeitem', { name: 'evening' })).toBeVisible();
    await user.press('Escape');
    await press('view.focusSidebar');
    await expect(page.getByRole('combobox')).toBeFocused();
    await press('view.sidebar');
    await press('view.nextAttention');
    await expect(user.messages).toContainText('No pane needs you');
    await user.type(String.raw`clear; printf '\e]133;C\amarked\n\e]133;D;0\a'` + '\n');
    await expect(page.locator('.pane.active .xterm-rows > div').first()).toHaveText('marked');
    await press('edit.copyLastOutput');
    await eventually(() => user.clipboard()).toBe('marked');
    for (const name of ['window.new', 'tab.moveToNewWindow'] as const) {
      await press(name);
      await eventually(() => user.app.electron.windows().length).toBe(2);
      await press('window.mergeAll');
      await eventually(() => user.app.electron.windows().length).toBe(1);
    }
    await press('session.connect');
    await user.read('Plain shell');
    await press('view.palette');
    await user.read('Split Right');
    await press('shell.new');
    await user.app.waitForState('shell');
    await press('tab.last');
    await press('session.detach');
    await user.app.waitForState('closed');
    await expect(user.messages.locator('.error')).toHaveCount(0);
    // The page may be gone before the keys are released.
    await Promise.allSettled([press('app.quit')]);
    await eventually(() => user.app.process.exitCode).toBe(0);
  });

  expect([...unpressed]).toEqual([]);
});

test('the palette finds commands, and the places of every connection', async ({ tmux, home, launch }) => {
  const second = new TmuxServer(home, 'second');
  await tmux.newSession();
  await second.newSession('archive');
  await second.newSession('far');
  await second.run('renamew', 'servers', ';', 'splitw', ';', 'selectp', '-T', 'database', ';', 'selectp', '-t', ':.0');
  const user = await Typist.sitDown(
    await launch(tmux.args, { settings: { keybindings: { F9: 'pane.respawn' } } }),
    tmux,
  );
  await user.app.call('connect', { socket_path: second.socketPath, session: 'far' });
  await expect(user.page).toHaveTitle(/far/);
  await expect(user.page.locator('.pane')).toHaveCount(2);

  await user.press('C-S-P');
  const options = user.dialog.getByRole('option');
  await expect(options.filter({ hasText: 'Restart Dead Pane' })).toContainText('F9');
  const labels = await options.locator('.label').allTextContents();
  expect(COMMAND_NAMES.filter((name) => !labels.includes(COMMANDS[name].title))).toEqual(['view.palette']);
  await user.type('sprig');
  await expect(options.first()).toContainText(/Split Right.*Ctrl\+Shift\+D/);
  await user.type('qqq');
  await user.read('Nothing matches');

  await user.palette('main tab');
  await user.palette('split right');
  await user.expectFormat('#{window_panes}', 2);
  await user.palette('database');
  await user.type('echo found\n');
  await second.waitForLine(2, 'found');
  await user.palette('archive');
  await eventually(() => second.run('list-clients', '-F', '#S')).toBe('archive');
  await user.expectFocusInPane();
});
