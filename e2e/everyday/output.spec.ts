import { mkdirSync, readFileSync } from 'node:fs';
import { fromRoot } from '../../scripts/lib/paths.js';
import { expect, KINDS, test, wrapped, type Place } from './place';

const numbered = (count: number): string => Array.from({ length: count }, (_, line) => `filler ${line}\n`).join('');

function paintedPixels({ page }: Place): Promise<number> {
  return page.locator('.pane.active canvas').evaluateAll((canvases: HTMLCanvasElement[]) => {
    const pixels = canvases.flatMap(
      (canvas) => canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height) ?? [],
    );
    return pixels.reduce((sum, { data }) => sum + new Uint32Array(data.buffer).filter(Boolean).length, 0);
  });
}

for (const kind of KINDS) {
  test(`search, prompts, images and attention in a ${kind}`, async ({ open, tmux, home }) => {
    const place = await open(kind);
    const { page, desktop, tabs, app } = place;

    await test.step('find in the pane: count, case, regex, highlights', async () => {
      await place.print(`old needle\n${numbered(100)}Needle needle n33dle`);
      await place.press('Control+Shift+F');
      const [field, count] = [
        page.getByRole('textbox', { name: 'Find in pane' }),
        page.getByRole('search').getByRole('status'),
      ];
      await field.fill('needle');
      await expect(count).toHaveText('3 of 3');
      await expect(page.locator('.cells.match:visible').first()).toBeVisible();
      await place.press('Alt+c');
      await expect(count).toHaveText('2 of 2');
      await place.press('Enter');
      await expect(count).toHaveText('1 of 2');
      await expect(place.rows.filter({ hasText: 'old needle' })).toBeVisible();
      await place.press('Alt+r');
      for (const [pattern, summary] of [
        ['n[e3]+dle', '3 of 3'],
        ['n(', 'Bad pattern'],
        ['absent', 'No matches'],
      ] as const) {
        await field.fill(pattern);
        await expect(count).toHaveText(summary);
      }
      await place.press('Escape');
      await expect(page.locator('.xterm-helper-textarea')).toBeFocused();
    });

    await test.step('find in all panes jumps to the line', async () => {
      if (kind === 'tmux pane') {
        await tmux.run('new-window', '-d', 'echo far needle; seq 300; exec cat');
        await tmux.waitForLine(1, '300');
      }
      const line = kind === 'tmux pane' ? 'far needle' : 'old needle';
      await place.press('Control+Shift+G');
      await place.dialog.getByRole('textbox').fill('/(old|far) needle/');
      await place.press('Enter');
      await page.getByRole('option', { name: line }).click();
      await expect(place.rows.filter({ hasText: line })).toBeVisible();
      await place.press('Control+Shift+C');
      await expect.poll(() => desktop.clipboard()).toBe(line);
      if (kind === 'tmux pane') await app.call('tmux.run', { args: ['kill-window'] });
    });

    await test.step('jumping between prompts', async () => {
      await place.press('Enter');
      await place.print(['first', 'second'].map((name) => `\x1b]133;A\x07> ${name}\n${numbered(60)}`).join(''));
      await place.outlastAudit();
      for (const [chord, top] of [
        ['Home', 'second'],
        ['Home', 'first'],
        ['End', 'second'],
      ] as const) {
        await place.press(`Control+Shift+${chord}`);
        await expect(place.rows.first()).toHaveText(`> ${top}`);
      }
      await place.press('Enter');
    });

    await test.step('sixel and iTerm2 images', async () => {
      const png = readFileSync(fromRoot('assets/icons/64x64.png'));
      const sixel = '\x1bPq#0;2;100;0;0#0!60~-!60~-!60~\x1b\\';
      const iterm = `\x1b]1337;File=inline=1;size=${png.length}:${png.toString('base64')}\x07`;
      for (const image of kind === 'tmux pane' ? [sixel, iterm, wrapped(iterm)] : [sixel, iterm]) {
        await place.print('');
        await expect.poll(() => paintedPixels(place)).toBe(0);
        await place.print(`${image}\n\n\n\n`);
        await place.outlastAudit();
        await expect.poll(() => paintedPixels(place)).toBeGreaterThan(1000);
        if (kind === 'tmux pane') expect(await place.lines()).toEqual(await tmux.capture(0));
      }
    });

    await test.step('the title follows the pane, and a pane in sight does not notify', async () => {
      await place.print('\x1b]2;<b>build</b>\x07\x1b]9;in sight\x07');
      await expect(tabs.first()).toContainText('<b>build</b>');
      await expect(page).toHaveTitle(/^<b>build<\/b> — /);
    });

    await test.step('new tabs and panes open in the current folder', async () => {
      mkdirSync(home.resolve('a folder'));
      await place.send("cd 'a folder'\r");
      await place.print('');
      for (const chord of kind === 'tmux pane' ? ['T', 'D'] : ['T']) {
        await place.press(`Control+Shift+${chord}`);
        await expect(place.rows.first()).toHaveText('$');
        await page.keyboard.type('pwd\n');
        await expect(place.rows.nth(1)).toHaveText(home.resolve('a folder'));
      }
    });

    await test.step('activity, the bell and notifications from a tab out of sight', async () => {
      await expect(async () => {
        await place.print('');
        await expect(tabs.first()).toHaveAttribute('data-attention', 'activity', { timeout: 100 });
      }).toPass();
      await place.configure({ bell: 'sound' });
      await place.print('\x07');
      await expect(tabs.first()).toHaveAttribute('data-attention', 'bell');
      await expect.poll(() => desktop.beeps()).toBe(1);
      await place.print(
        `\x1b]9;4;1;50\x07\x1b]9;built\x07\x1b]777;notify;Tests;all passed\x07${'\x1b]9;again\x07'.repeat(50)}`,
      );
      expect(await desktop.notifications()).toMatchObject([
        { body: 'built' },
        { title: 'Tests', body: 'all passed' },
        { body: 'again' },
      ]);
      await desktop.clickNotification();
      await expect(tabs.first()).toHaveAttribute('aria-selected', 'true');
      await expect(tabs.first()).not.toHaveAttribute('data-attention');
    });
  });
}

test('a refresh of the last search does not replace the word on a bad or empty pattern', async ({ open }) => {
  const place = await open('plain shell');
  const { page } = place;
  const [field, count] = [page.getByRole('search').getByRole('textbox'), page.getByRole('search').getByRole('status')];
  await place.print('needle');
  await place.press('Control+Shift+F');
  await expect(field).toBeFocused();
  await place.press('Alt+r');
  await page.clock.install();
  for (const [pattern, summary] of [
    ['n(', 'Bad pattern'],
    ['', ''],
  ] as const) {
    await field.fill('needle');
    await expect(count).toHaveText('1 of 1');
    // Like output, a read makes the search refresh itself a moment later.
    await place.lines();
    await field.fill(pattern);
    await page.clock.runFor(1000);
    await expect(count).toHaveText(summary);
  }
});
