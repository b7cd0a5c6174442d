import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseTheme } from './theme-file';

const component = (name: string, value: number): string => `<key>${name} Component</key>\n<real>${value / 255}</real>`;
const iterm = (name: string, hex: string): string =>
  `<key>${name} Color</key>\n<dict>${['Red', 'Green', 'Blue'].map((part, at) => component(part, parseInt(hex.slice(2 * at, 2 * at + 2), 16))).join('')}</dict>`;

const FORMATS: Record<string, (magenta: string) => string> = {
  Ghostty: (magenta) =>
    `# a theme\nbackground = 101010\nForeground = #EEE\npalette = 13=#${magenta}\ncursor-color = cell-foreground\n`,
  'Ghostty with quotes': (magenta) =>
    `# a theme\nbackground = "101010"\nforeground = '#EEE'\npalette = "13=#${magenta}"\n`,
  kitty: (magenta) =>
    `## name: A\r\nbackground #101010\r\nforeground\t#eeeeee\r\ncolor13  #${magenta}\r\ncursor none\r\n`,
  Alacritty: (magenta) =>
    `[colors.primary]\nbackground = '#101010'\nforeground = "0xeeeeee"\n[colors.bright]\nmagenta = '#${magenta}' # why\n`,
  'Windows Terminal': (magenta) =>
    `{\n"background": "#101010", // dark\n"foreground": "#EEEEEE",\n"brightPurple": "#${magenta}",}`,
  iTerm2: (magenta) =>
    `<?xml version="1.0"?><plist><dict>${iterm('Background', '101010')}${iterm('Foreground', 'eeeeee')}${iterm('Ansi 13', magenta)}</dict></plist>`,
};

it.each(Object.entries(FORMATS))('reads a theme of %s, and names the line of a wrong colour', (_format, write) => {
  const holds = fc.property(fc.nat(2 ** 24 - 1), (number) => {
    const hex = number.toString(16).padStart(6, '0');
    expect(parseTheme(write(hex), 'A')).toMatchObject({
      dark: true,
      palette: { background: '#101010', foreground: '#eeeeee', cursor: '#eeeeee', brightMagenta: `#${hex}` },
    });
  });
  fc.assert(holds, { seed: 1, numRuns: 30 });
  expect(() => parseTheme(write('zz00zz'), 'A')).toThrow(/^line [4-9]: expected a colour/);
});
