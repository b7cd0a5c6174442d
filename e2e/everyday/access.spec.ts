import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { COMMAND_NAMES } from '../../shared/settings/commands';
import { expect, test } from './place';

async function seriousFindings(page: Page, selector: string): Promise<string[]> {
  // Loading axe takes longer than running it, so that is done once for a page.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  // Legacy mode, because Electron cannot open the blank page that axe would otherwise work in.
  const axe = new AxeBuilder({ page, axeSource })
    .setLegacyMode()
    .include(selector)
    .options({ resultTypes: ['violations'] });
  const { violations } = await axe.analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

const OVERLAYS: [name: string, keys: string[], selector: string][] = [
  ['palette', ['Control+Shift+P'], '.sheet'],
  ['go to', ['Control+Shift+J'], '.sheet'],
  ['connect', ['Control+Shift+O'], '.sheet'],
  ['prompt', ['Control+Shift+G'], '.sheet'],
  ['sidebar', ['Control+Shift+H'], '.sidebar:focus-within'],
  ['find', ['Control+Shift+F'], '.find'],
  ['rename', ['Control+Shift+R'], '.rename'],
  ['quick select', ['Control+Shift+Space'], '.quick-select'],
  ['copy mode', ['Control+Shift+X'], '.copy-mode'],
  ['key help', ['Control+b'], '.key-help'],
  ['confirm', ['Control+b', 'x'], '.sheet'],
  ['text', ['Control+b', '?'], '.stand-in [role=dialog]'],
  ['chooser', ['Control+b', 'w'], '.sheet'],
  ['menu', ['Control+b', '<'], '.sheet'],
  ['pane numbers', ['Control+b', 'q'], '.sheet'],
  ['popup', ['Control+b', 'g'], '.stand-in [role=dialog]'],
];

for (const theme of ['mullion-dark', 'mullion-light']) {
  test(`axe finds nothing serious in ${theme}`, async ({ open, tmux, home }) => {
    home.write(
      '.tmux.conf',
      `set -g default-command bash\nset -g display-panes-time 60000\nbind g display-popup 'echo done'\n`,
    );
    const place = await open('tmux pane', { settings: { theme, mistake: true } });
    const { page } = place;
    await tmux.run('new-window', '-d', ';', 'split-window', '-h', '-d');
    await expect(page.locator('.pane')).toHaveCount(2);
    await place.print('https://example.org/ 3fa9c01d');
    expect.soft(await seriousFindings(page, 'html'), 'the window, with a toast').toEqual([]);
    await page.getByRole('button', { name: 'Dismiss' }).click();
    await expect(page.locator('.pane.active .xterm-helper-textarea')).toBeFocused();

    for (const [name, keys, selector] of OVERLAYS) {
      await test.step(name, async () => {
        for (const key of keys) await place.press(key);
        await expect(page.locator(selector)).toBeVisible();
        if (name === 'popup') await expect(place.dialog).toContainText('│done');
        expect.soft(await seriousFindings(page, selector), name).toEqual([]);
        await place.press('Escape');
        await expect(page.locator(selector)).toBeHidden();
      });
    }

    await tmux.run('detach-client', '-s', 'main');
    await expect(page.locator('.link-notice')).toBeVisible();
    expect(await seriousFindings(page, 'html'), 'the window, detached').toEqual([]);
  });
}

test('the menu bar, visible focus, and thirty tabs in a small window', async ({ open, tmux }) => {
  const place = await open('tmux pane');
  const { page, app, tabs } = place;
  const items = await app.electron.evaluate(({ Menu }) =>
    Menu.getApplicationMenu()!.items.flatMap((menu) =>
      menu.submenu!.items.map(({ id, accelerator }) => [id, accelerator]),
    ),
  );
  expect(items.map(([id]) => id)).toEqual(expect.arrayContaining(COMMAND_NAMES));
  expect(items).toContainEqual(['tab.new', 'Ctrl+Shift+T']);
  await place.command('tab.new');
  await expect(tabs).toHaveCount(2);
  const menuBar = page.getByRole('navigation', { name: 'Menu bar' });
  await expect(menuBar).toBeHidden();
  await place.configure({ menuBar: true });
  await menuBar.getByRole('button', { name: 'Tab' }).click();
  await expect(page.getByRole('menuitem').first()).toContainText('New Tab');
  await place.press('Escape');

  await place.press('Control+Shift+F');
  await expect(page.getByRole('search')).toBeVisible();
  await place.press('Tab');
  await expect(page.getByRole('button', { name: 'Match case' })).toHaveCSS('outline-style', 'solid');
  await place.press('Escape');

  await tmux.run(...Array.from({ length: 28 }, () => ['new-window', 'cat', ';']).flat(), 'split-window', '-h', 'cat');
  await expect(tabs).toHaveCount(30);
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.setSize(480, 320));
  await expect.poll(() => page.evaluate(() => innerWidth)).toBe(480);
  await expect(tabs.last()).toBeInViewport({ ratio: 0.95 });
  await tmux.run('rename-window', '-t', ':^', 'a name that pushes the others along');
  await expect(tabs.first()).toContainText('pushes');
  await expect(tabs.last()).toBeInViewport({ ratio: 0.95 });
  await place.press('Control+Shift+F');
  await expect(page.getByRole('button', { name: 'Close (Escape)' })).toBeInViewport({ ratio: 1 });
  await page.getByRole('button', { name: 'Go to Pane' }).click();
  await page.getByRole('option').first().click();
  await expect(tabs.first()).toBeInViewport({ ratio: 0.95 });
});
