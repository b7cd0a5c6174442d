import { expect, test } from '../everyday/place';
import { inColor, inkOf, WEBGL_SWITCHES } from './pixels';

const SAMPLES = [
  '👍🏽',
  '\u{1fae8}',
  '👨‍👩‍👧',
  '🇯🇵🇩🇪',
  'سلام',
  'שלום',
  'कि क्ष',
  '漢「」字',
  '❤\ufe0f',
  '\uf115\ue0a0',
  'e\u0301→∑',
  'abc',
];

for (const renderer of ['dom', 'webgl']) {
  for (const scale of [1, 1.25]) {
    test(`every cell is in its place with ${renderer} at ${scale * 100}%`, async ({ open }) => {
      const switches = [`--force-device-scale-factor=${scale}`, ...(renderer === 'webgl' ? WEBGL_SWITCHES : [])];
      const place = await open('tmux pane', { settings: { renderer }, switches });
      const { app, page } = place;
      const { cols, rows } = await app.readPane(0);
      const screen = (await page.locator('.xterm-screen').boundingBox())!;
      const cell = { width: (screen.width * scale) / cols, height: Math.round((screen.height * scale) / rows) };
      const hasSymbolsFont = () =>
        page.evaluate(() =>
          [...document.fonts].some(({ family, status }) => family.includes('Symbols') && status === 'loaded'),
        );
      expect(await hasSymbolsFont()).toBe(false);
      const draw = async (rgb: string, output: string) => {
        await place.print('');
        await expect.poll(async () => (await inkOf(app, rgb)).count).toBe(0);
        await place.print(output);
        await expect.poll(async () => (await inkOf(app, rgb)).count).toBeGreaterThan(0);
        return inkOf(app, rgb);
      };

      const bars = await draw('f0f', SAMPLES.map((sample) => `${sample}\x1b[14G${inColor('f0f', '█')}`).join('\n'));
      expect(Math.abs(bars.x - screen.x * scale - 13 * cell.width), 'the column of the bars').toBeLessThanOrEqual(1);
      expect([bars.width <= Math.ceil(cell.width), bars.height]).toEqual([true, SAMPLES.length * cell.height]);

      const blocks = await draw('f0f', inColor('f0f', ' ████\x1b[1m██▌\x1b[22m\n █\x1b[3m█\x1b[23m████▌'));
      expect([blocks.count, blocks.height], 'one solid block').toEqual([blocks.width * blocks.height, 2 * cell.height]);
      const level = await draw('f0f', inColor('f0f', '──\x1b[1m─\x1b[22m'.repeat(9)));
      const upright = await draw('f0f', inColor('f0f', '   │\n \x1b[1m \x1b[22m │\n   │\n   │'));
      expect([level.count, upright.count], 'unbroken lines').toEqual([
        level.width * level.height,
        upright.width * 4 * cell.height,
      ]);

      const pill = await draw('f0f', inColor('f0f', '\ue0b6█\ue0b4'));
      expect([pill.height, pill.width > 2.7 * cell.width]).toEqual([cell.height, true]);
      expect(pill.count / (pill.width * pill.height), 'round ends, filled').toBeGreaterThan(0.78);
      await draw('f0f', inColor('f0f', '\uf04d '));
      await expect
        .poll(async () => {
          const { count, width, height } = await inkOf(app, 'f0f');
          return count / (width * height);
        }, 'a filled icon, and not the empty box of a missing one')
        .toBeGreaterThan(0.9);

      const wave = `\x1b[4:3;58;2;255;0;255m${'\u00a0'.repeat(20)}\x1b[0m\n`;
      const [alone, covered] = [await draw('f0f', wave), await draw('f0f', `${wave}\x1b[48;2;60;60;60m\x1b[K\x1b[0m`)];
      expect([alone.height >= 2, covered], 'a whole curly underline').toEqual([true, alone]);
    });
  }
}
