import type { Locator } from '@playwright/test';
import type { App } from './support/app';
import { expect, test } from './support/fixtures';
import { expectPaneMirrored, expectSessionMirrored, resizeWindow } from './support/mirror';

async function drag(app: App, handle: Locator, dx: number, dy: number): Promise<void> {
  const box = (await handle.boundingBox())!;
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 3];
  await app.page.mouse.move(x, y);
  await app.page.mouse.down();
  await app.page.mouse.move(x + dx, y + dy, { steps: 4 });
  await app.page.mouse.up();
}

test('what the user does in the window happens in tmux, and the other way round', async ({ tmux, launch }) => {
  const app = await launch(['-L', tmux.socketName, '-t', 'work']);
  const { page } = app;
  await app.waitForState();
  /** Does something, waits for tmux to report `expected`, and compares the whole window with tmux. */
  const step = (title: string, act: () => Promise<unknown>, format: string, expected: string | RegExp) =>
    test.step(title, async () => {
      await act();
      await expect
        .poll(() => tmux.format(format, 'work:'))
        .toMatch(typeof expected === 'string' ? new RegExp(`^${expected}$`) : expected);
      await expectSessionMirrored(app, tmux, 'work');
    });
  const press = (chord: string) => () => page.keyboard.press(chord);
  const outside =
    (...args: string[]) =>
    () =>
      tmux.run(...args);
  await expectSessionMirrored(app, tmux, 'work');

  await step('type', () => page.keyboard.type('echo $((6 * 7))\n'), '#{C/r:^42$}', '2');
  await step('split right', press('Control+Shift+D'), '#{window_panes} #{pane_at_left}', '2 0');
  await step(
    'split down',
    () => page.getByRole('button', { name: 'Split Down' }).click(),
    '#{window_panes} #{pane_at_top}',
    '3 0',
  );
  await step('click a pane', () => page.locator('[data-pane="0"]').click(), '#{pane_id}', '%0');
  const width = Number(await tmux.format('#{pane_width}', 0));
  const cell = (await page.locator('[data-pane="0"]').boundingBox())!.width / width;
  await step(
    'drag a divider',
    () => drag(app, page.locator('.divider.upright'), -10 * cell, 0),
    '#{pane_width}',
    `${width - 10}`,
  );
  await step('zoom', press('Control+Shift+Z'), '#{window_zoomed_flag}', '1');
  await step('unzoom', press('Control+Shift+Z'), '#{window_zoomed_flag}', '0');
  await step('resize the window', () => resizeWindow(app, 800, 500), '#{window_width}', '100');
  await step(
    'open a tab',
    () => page.getByRole('button', { name: 'New Tab' }).click(),
    '#{session_windows} #{window_id}',
    '2 @1',
  );
  const rename = async () => {
    await page.getByRole('tab').last().dblclick();
    await page.getByLabel('Tab name').fill('logs');
    await page.keyboard.press('Enter');
  };
  await step('rename in place', rename, '#{window_name}', 'logs');
  await step('reorder', () => drag(app, page.getByRole('tab').last(), -150, 0), '#{W:#{window_id}}', '@1@0');
  await step('click a tab', () => page.getByRole('tab').last().click(), '#{window_id}', '@0');
  const closeTab = async () => {
    await page.getByRole('tab').first().hover();
    await page.getByTitle('Close tab').first().click();
  };
  await step('close a tab', closeTab, '#{W:#{window_id}}', '@0');
  await step('close an idle pane', press('Control+Shift+W'), '#{window_panes}', '2');

  await step('type from outside', () => tmux.typeLine('work:', 'echo outside'), '#{C/r:^outside$}', /^[1-9]/);
  await step('split from outside', outside('split-window', '-h', '-t', '%1'), '#{window_panes}', '3');
  await step('split again from outside', outside('split-window', '-h', '-t', '%2'), '#{window_panes}', '4');
  await step('split across from outside', outside('split-window', '-h', '-f'), '#{window_panes}', '5');
  const nestedWidth = Number(await tmux.format('#{pane_width}', 'work:'));
  const outerDivider = page.locator('.divider.upright').first();
  await step(
    'drag a divider beside nested splits',
    () => drag(app, outerDivider, 8 * cell, 0),
    '#{pane_width}',
    `${nestedWidth - 8}`,
  );
  await step('resize from outside', outside('resize-pane', '-x', '20'), '#{pane_width}', '20');
  await step('zoom from outside', outside('resize-pane', '-Z'), '#{window_zoomed_flag}', '1');
  await step('open a tab from outside', outside('new-window', '-n', 'made'), '#{window_name}', 'made');
  await expect(page.getByRole('tab', { selected: true })).toContainText('made');
  await step('close a tab from outside', outside('kill-window'), '#{W:#{window_id}}', '@0');
});

test('closing the window leaves vim running, and the next start shows it', async ({ home, tmux, launch }) => {
  const pane = await tmux.newSession('work');
  home.write('notes.txt', 'a line in vim\n');
  const first = await launch([...tmux.args, '-t', 'work']);
  await expectSessionMirrored(first, tmux, 'work');
  await first.page.keyboard.type('seq 200; vim -u NONE notes.txt\n');
  await tmux.waitForLine(pane, 'a line in vim');

  await test.step('closing a pane that runs a program asks first', async () => {
    await first.page.keyboard.press('Control+Shift+W');
    await expect(first.page.getByRole('dialog')).toContainText('This ends vim');
    await first.page.keyboard.press('Escape');
  });
  await first.electron.evaluate(
    ({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0].close()),
  );
  await expect.poll(() => first.process.exitCode).toBe(0);
  await expect.poll(() => tmux.run('list-clients')).toBe('');

  const second = await launch(tmux.args);
  await expect(second.page.locator('.xterm-rows')).toContainText('a line in vim');
  const contents = await second.readPane(pane, { history: true });
  expect(contents.alternate).toBe(true);
  expect(contents.history).toContain('100');
  await expectPaneMirrored(second, tmux, pane);
});

test('a killed server says so, and a new session is one click away', async ({ tmux, launch }) => {
  const app = await launch(tmux.args);
  expect((await app.waitForState()).session_name).toBe('main');
  await tmux.kill();
  await expect(app.page.getByRole('alert')).toContainText('The tmux server has exited');
  await app.page.getByRole('button', { name: 'Start a new session' }).click();
  await app.waitForState();
  await expectSessionMirrored(app, tmux, 'main');
  await app.page.keyboard.type('echo again\n');
  await tmux.waitForLine('main:', 'again');
});

test('a bad socket path is named in the window', async ({ home, launch }) => {
  const path = home.resolve('no/such/folder/socket');
  const app = await launch(['-S', path]);
  await expect(app.page.getByRole('alert')).toContainText('tmux could not open the session');
  await expect(app.page.getByRole('alert')).toContainText(path);
});

for (const [problem, script, message] of [
  ['missing', undefined, 'tmux was not found'],
  ['too old', 'echo tmux 3.1c', 'tmux 3.1c is too old'],
] as const) {
  test(`with tmux ${problem}, a plain shell opens and says how to get it`, async ({ home, launch }) => {
    const tmuxPath = script ? home.writeScript('old-tmux', script) : home.resolve('no-tmux');
    const app = await launch([], { settings: { tmuxPath } });
    await expect(app.page.getByRole('log')).toContainText(message);
    await expect(app.page.getByRole('log')).toContainText('Install tmux 3.2 or newer');
    await expect(app.page.locator('.xterm-rows')).toContainText('$');
    await app.page.keyboard.type('echo $((6 * 7))\n');
    await expect(app.page.locator('.xterm-rows')).toContainText('42');
  });
}

test('a plain shell follows the window, survives a reload, and closes the app when it exits', async ({ launch }) => {
  const app = await launch(['--shell']);
  await expect(app.page.locator('.xterm-rows')).toContainText('$');
  await resizeWindow(app, 800, 500);
  await expect.poll(async () => (await app.readPane(0)).cols).toBe(100);
  await app.page.keyboard.type('echo "width $(tput cols)"\n');
  await expect(app.page.locator('.xterm-rows')).toContainText('width 100');
  await app.page.reload();
  await expect(app.page.locator('.xterm-rows')).toContainText('width 100');
  await app.call('pane.send', { pane: 0, text: 'exit\r' });
  await expect.poll(() => app.process.exitCode).toBe(0);
});

test('the page is sandboxed and isolated, and the main process checks what it is sent', async ({ tmux, launch }) => {
  const app = await launch(tmux.args);
  await app.waitForState();
  const preferences = await app.electron.evaluate(({ BrowserWindow }) => {
    const contents = BrowserWindow.getAllWindows()[0].webContents as unknown as { getLastWebPreferences(): object };
    return contents.getLastWebPreferences();
  });
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await app.page.evaluate(() => ['require', 'process', 'Buffer'].filter((name) => name in window))).toEqual([]);
  expect(await app.page.evaluate(() => window.open('about:blank'))).toBeNull();
  const inlineScriptRan = await app.page.evaluate(() => {
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    return 'ran' in window;
  });
  expect(inlineScriptRan).toBe(false);

  const errors = await app.page.evaluate(() => {
    const { port1, port2 } = new MessageChannel();
    window.postMessage('mullion-port', '*', [port2]);
    const calls = [
      { method: 'constructor', params: null },
      { method: 'resize', params: { cols: -1, rows: 'many' } },
      { method: 'key', params: { connection: 1, pane: 0, name: '; kill-server' } },
      { method: 'openLink', params: { url: 'file:///etc/passwd' } },
    ];
    port1.postMessage('not a packet');
    calls.forEach((call, id) => port1.postMessage({ ...call, id }));
    const answers: string[] = [];
    return new Promise<string[]>((resolve) => {
      port1.onmessage = ({ data }) => {
        for (const packet of data) if ('answers' in packet) answers[packet.answers] = packet.error;
        if (Object.keys(answers).length === calls.length) resolve(answers);
      };
    });
  });
  expect(errors).toEqual(['No such call', /cols/, /name/, /Only http/].map((wanted) => expect.stringMatching(wanted)));
});
