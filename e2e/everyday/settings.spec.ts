import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, KINDS, test } from './place';

test('settings files as people save them', async ({ open, home }) => {
  const place = await open('plain shell');
  const { page, app, toasts } = place;
  const hasFontSize = (size: number): Promise<void> =>
    expect(page.locator('.xterm-rows')).toHaveCSS('font-size', `${size}px`);
  const text = (size: number): string => `// mine\r\n{\r\n  "fontSize": ${size}, /* é */\r\n}\r\n`;

  await test.step('Open Settings starts from a commented file', async () => {
    await place.press('Control+,');
    await expect.poll(() => place.desktop.opened()).toEqual([home.settingsFile]);
    expect(readFileSync(home.settingsFile, 'utf8')).toContain('// "fontSize": 13,');
  });

  await test.step('encodings and line ends, in place and by rename', async () => {
    const utf16 = (size: number): Buffer => Buffer.from(`\ufeff${text(size)}`, 'utf16le');
    const files = { 14: text(14), 15: `\ufeff${text(15)}`, 16: utf16(16), 17: utf16(17).swap16(), 13: '' };
    for (const size of [14, 15, 16, 17, 13] as const) {
      if (size % 2 === 0) writeFileSync(home.settingsFile, files[size]);
      else home.write(home.settingsFile, files[size]);
      await hasFontSize(size);
      expect(await app.call('settings.get')).toMatchObject({ problems: [] });
    }
  });

  const target = home.write('dotfiles/mullion.json', text(18));
  await test.step('a symlink, and a save to its target', async () => {
    rmSync(home.settingsFile);
    symlinkSync(target, home.settingsFile);
    await hasFontSize(18);
    home.write(target, text(19));
    await hasFontSize(19);
  });

  await test.step('a mistake is named, and the rest applies', async () => {
    home.write(target, '{\n  "fontSize": 12,\n  "scrolback": 5\n}');
    await expect(toasts).toContainText('line 3, column 3: "scrolback": unknown setting; did you mean "scrollback"?');
    await hasFontSize(12);
  });

  await test.step('a broken file keeps the last values, and is never written to', async () => {
    const broken = '{\n  "fontSize": 20\n  "theme"';
    home.write(target, broken);
    await expect(toasts).not.toContainText('scrolback');
    await expect(toasts).toContainText('line 3');
    await hasFontSize(12);
    await place.command('view.theme');
    await page.getByRole('option', { name: 'Ember' }).click();
    await expect(toasts).toContainText('Cannot save "theme"');
    expect(readFileSync(target, 'utf8')).toBe(broken);
    home.write(target, text(13));
    await hasFontSize(13);
  });

  const hasBackground = (color: string): Promise<void> =>
    expect(page.locator('#app')).toHaveCSS('background-color', color);
  await test.step('themes are previewed, and saved beside the comments', async () => {
    for (const [key, after] of [
      ['Escape', 'rgb(20, 22, 28)'],
      ['Enter', 'rgb(248, 242, 228)'],
    ] as const) {
      await place.command('view.theme');
      await page.getByRole('combobox').fill('parch');
      await hasBackground('rgb(248, 242, 228)');
      await place.press(key);
      await hasBackground(after);
    }
    await expect.poll(() => readFileSync(target, 'utf8')).toContain('"theme": "parchment"');
    expect(readFileSync(target, 'utf8')).toMatch(/^\/\/ mine\r\n.*\/\* é \*\//s);
  });

  await test.step('the system’s theme, and custom colours', async () => {
    await place.configure({ theme: 'system', darkTheme: 'midnight', lightTheme: 'daylight' });
    for (const [source, color] of [
      ['dark', 'rgb(0, 0, 0)'],
      ['light', 'rgb(255, 255, 255)'],
    ] as const) {
      await app.electron.evaluate(
        ({ nativeTheme }, themeSource) => void Object.assign(nativeTheme, { themeSource }),
        source,
      );
      await hasBackground(color);
    }
    await place.print('\x1b[30;42mblack on green\x1b[m');
    await expect(place.rows.getByText('black on green')).not.toHaveCSS('color', 'rgb(13, 13, 13)');
    await place.configure({ theme: 'daylight', minimumContrast: 1 });
    await expect(place.rows.getByText('black on green')).toHaveCSS('color', 'rgb(13, 13, 13)');
    await place.configure({ colors: { background: '#102030', red: '#ff1122' } });
    await hasBackground('rgb(16, 32, 48)');
    await place.print('\x1b[31mred\x1b[m');
    await expect(place.rows.getByText('red')).toHaveCSS('color', 'rgb(255, 17, 34)');
  });

  await test.step('the shell', async () => {
    await place.configure({ shell: 'sh', shellArgs: ['-c', 'echo my shell; exec cat'] });
    await place.press('Control+Shift+N');
    await expect(place.rows.first()).toHaveText('my shell');
  });
});

for (const kind of KINDS) {
  test(`settings reach a ${kind} on a HiDPI screen`, async ({ open }) => {
    const place = await open(kind, { switches: ['--force-device-scale-factor=1.5'] });
    const { page, app } = place;
    const text = page.locator('.xterm-rows');
    const fillsItsBox = (): Promise<void> =>
      expect(async () => {
        const box = (selector: string): Promise<DOMRect> =>
          page.locator(selector).evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect);
        const [stage, pane, screen] = await Promise.all([box('.stage'), box('.pane'), box('.xterm-screen')]);
        for (const [size, edge] of [
          ['width', 'right'],
          ['height', 'bottom'],
        ] as const) {
          expect(Math.abs(screen[size] - pane[size])).toBeLessThanOrEqual(1);
          expect(stage[edge] - pane[edge]).toBeGreaterThanOrEqual(0);
          expect(stage[edge] - pane[edge]).toBeLessThan(60);
        }
      }).toPass({ intervals: [50], timeout: 15_000 });

    await test.step('font zoom', async () => {
      expect(await page.evaluate(() => devicePixelRatio)).toBe(1.5);
      for (const [key, size] of [
        ['=', 14],
        ['0', 13],
        ['-', 12],
        ['0', 13],
      ] as const) {
        await place.press(`Control+${key}`);
        await expect(text).toHaveCSS('font-size', `${size}px`);
        await fillsItsBox();
      }
    });

    await test.step('font, line height, padding, cursor and ligatures', async () => {
      await place.print('a => b');
      await place.configure({
        fontFamily: 'monospace',
        lineHeight: 1.4,
        padding: 20,
        cursorStyle: 'bar',
        ligatures: true,
        scrollback: 50,
      });
      await expect(text).toHaveCSS('font-family', /^monospace/);
      await expect(page.locator('.scroller')).toHaveCSS('padding', '20px');
      await expect(page.locator('.xterm-cursor-bar')).toBeVisible();
      await expect(text.getByText('=>', { exact: true })).toHaveCSS('font-variant-ligatures', 'contextual');
      await fillsItsBox();
    });

    await test.step('scrollback', async () => {
      await place.print('line\n'.repeat(200));
      await expect.poll(async () => (await app.readPane(0, { history: true })).history).toHaveLength(50);
    });

    await test.step('keys are rebound and unbound, and Alt is Meta', async () => {
      await place.configure({ keybindings: { F2: 'edit.find', 'Alt+Shift+Left': null } });
      await place.send('clear; echo reading; cat -v\r');
      await place.shows('reading');
      await place.press('F2');
      await expect(page.getByRole('search')).toBeVisible();
      await place.press('Escape');
      await expect(page.locator('.xterm-helper-textarea')).toBeFocused();
      await place.press('Alt+Shift+ArrowLeft');
      await place.press('Alt+x');
      await place.shows('^[[1;4D^[x');
      await place.send('\x03');
    });

    await test.step('reduced motion stops the cursor from blinking', async () => {
      await place.configure({ cursorBlink: true });
      await expect(page.locator('.xterm-cursor-blink')).toHaveCount(1);
      await page.emulateMedia({ reducedMotion: 'reduce' });
      await expect(page.locator('.xterm-cursor-blink')).toHaveCount(0);
    });

    await test.step('screen-reader mode', async () => {
      await place.configure({ screenReader: true });
      await place.print('read aloud');
      await expect(page.getByRole('listitem').filter({ hasText: 'read aloud' })).toHaveCount(1);
    });
  });
}

test("Open Settings runs the user's editor in a tab", async ({ open, home }) => {
  home.writeScript(
    'bin/my editor',
    `printf 'editing with %s: ' "$1"; read -r size; echo "{\\"fontSize\\": $size}" > "$2"`,
  );
  const place = await open('tmux pane', { env: { EDITOR: '"my editor" --flag' } });
  await place.press('Control+,');
  await expect(place.tabs.last()).toHaveText('config.json');
  await expect(place.rows.first()).toHaveText('editing with --flag:');
  await place.page.keyboard.type('17\n');
  await expect(place.tabs).toHaveCount(1);
  await expect(place.page.locator('.xterm-rows')).toHaveCSS('font-size', '17px');
  expect(await place.desktop.opened()).toEqual([]);
});
