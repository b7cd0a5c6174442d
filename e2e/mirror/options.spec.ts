import { versionAtLeast } from '../../shared/text/tmux-text';
import { testLocally } from '../keys/places';
import { eventually } from '../keys/typist';
import { expect, test } from '../support/fixtures';
import { expectSessionMirrored } from '../support/mirror';
import { attachOrdinaryClient } from '../support/ordinary-client';

testLocally('typing takes the size back from another client', async ({ tmux, arrive }) => {
  const user = await arrive();
  const width = await tmux.format('#{window_width}', 'main:');
  const client = await attachOrdinaryClient(tmux, 'main', 60, 15);
  client.write('a');
  await eventually(async () => (await user.app.connections())[0].windows[0].width).toBe(60);
  await user.type('b');
  await eventually(() => tmux.format('#{window_width}', 'main:')).toBe(width);
});

testLocally('panes and borders have the styles that the user has set', async ({ tmux, arrive }) => {
  const { page } = await arrive();
  await tmux.run('split-window', '-h', '-l', '20');
  const styleOf = (selector: string, part: string | null, property: 'backgroundColor' | 'borderLeftColor' | 'color') =>
    eventually(() =>
      page
        .locator(selector)
        .evaluate((element, [pseudo, name]) => getComputedStyle(element, pseudo)[name], [part, property] as const),
    );
  await styleOf('.pane[data-pane="1"]', '::after', 'borderLeftColor').toBe(
    await page.locator('.tab[aria-selected="true"] .index').evaluate((index) => getComputedStyle(index).color),
  );
  await tmux.run('set', '-p', '-t', '%0', 'window-style', 'bg=#601020,fg=#ffee00');
  await styleOf('.pane[data-pane="0"]', '::before', 'backgroundColor').toBe('rgb(96, 16, 32)');
  await styleOf('.pane[data-pane="0"] .xterm-rows', null, 'color').toBe('rgb(255, 238, 0)');
  await tmux.run('set', '-g', 'window-active-style', 'bg=#102060');
  await tmux.run(
    'set',
    '-g',
    'pane-border-style',
    'fg=#008080',
    ';',
    'set',
    '-g',
    'pane-active-border-style',
    'fg=#ff00ff',
  );
  await styleOf('.pane[data-pane="1"]', '::before', 'backgroundColor').toBe('rgb(16, 32, 96)');
  await styleOf('.pane[data-pane="1"]', '::after', 'borderLeftColor').toBe('rgb(255, 0, 255)');
  await styleOf('.divider', '::before', 'backgroundColor').toBe('rgb(0, 128, 128)');
});

testLocally('a window that is linked twice has a tab for each index', async ({ tmux, arrive }) => {
  const user = await arrive();
  await tmux.run('new-window', '-d', ';', 'link-window', '-d', '-s', 'main:0', '-t', 'main:5');
  const indexes = user.page.locator('.tab .index');
  await expect(indexes).toHaveText(['0', '1', '5']);
  await indexes.last().click();
  await user.expectFormat('#I', 5);
  await expect(user.page.getByRole('tab', { selected: true }).locator('.index')).toHaveText('5');
  await user.press('C-M-S-W');
  await expect(indexes).toHaveText(['0', '1']);
});

testLocally('a program that asks hears of a new theme, where tmux can tell it', async ({ tmux, arrive }) => {
  const user = await arrive();
  const knowsThemes = versionAtLeast(await tmux.version(), 3, 6);
  await user.type(String.raw`printf '\033[?2031h'; echo asked; cat -v` + '\n');
  await user.expectLine('asked');
  tmux.home.writeSettings({ theme: 'mullion-light' });
  await expect(user.page.locator('html')).toHaveClass(/light/);
  await user.type('end');
  await user.expectLine(knowsThemes ? /\^\[\[\?997;2n/ : 'end');
  expect(await tmux.run('show-options', '-p', '-t', '%0')).toBe('');
});

testLocally('floating panes are drawn in order, even with no tiled pane left', async ({ tmux, arrive }) => {
  const { app, page } = await arrive();
  const floats = versionAtLeast(await tmux.version(), 3, 8);
  await tmux.run('split-window');
  for (const pane of floats ? [0, 1] : []) {
    await tmux.run('break-pane', '-W', '-s', `%${pane}`);
    await expect(page.locator('.pane.floating')).toHaveCount(pane + 1);
  }
  await tmux.run('select-pane', '-t', '%0');
  const floating = async () => (await app.connections())[0].windows[0].floating.map(({ pane }) => pane);
  await eventually(floating).toEqual(floats ? [0, 1] : []);
  await expectSessionMirrored(app, tmux, 'main');
});

test('a program that is too new for the running server says so at once', async ({ home, launch }) => {
  const tmuxPath = home.writeScript(
    'newer',
    'case $* in -V) echo tmux 3.7c;; *version*) echo 3.3a;; *) exec cat;; esac',
  );
  const app = await launch([], { settings: { tmuxPath } });
  await expect(app.page.getByRole('alert')).toContainText('still running tmux 3.3a, and the program is tmux 3.7c');
  await expect(app.page.getByRole('alert')).toContainText('tmuxPath');
});
