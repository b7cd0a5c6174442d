import { parse as parseToml, TomlError } from 'smol-toml';
import { contrast, mixColors, withContrast } from '../../../shared/settings/contrast';
import { luminance } from '../../../shared/settings/theme-choice';
import { COLOR_NAMES, THEMES, type Palette, type Theme } from '../../../shared/settings/themes';
import { quote } from './check';
import { parseObject, propertiesOf } from './jsonc';

/** A colour as a file has it: under which of our names, and on which line. */
type Found = [name: string | undefined, value: string, line: number];

const ANSI = COLOR_NAMES.slice(COLOR_NAMES.indexOf('black'));
/** What the formats call the colours, without letter case and punctuation. */
const NAMES = new Map<string, string>([
  ...ANSI.flatMap((name, number) =>
    [name.toLowerCase(), `normal${name}`, `color${number}`, `ansi${number}color`].map((key): [string, string] => [
      key,
      name,
    ]),
  ),
  ...(['background', 'foreground'] as const).flatMap((name) =>
    [name, `primary${name}`, `${name}color`].map((key): [string, string] => [key, name]),
  ),
  ...Object.entries({
    purple: 'magenta',
    brightpurple: 'brightMagenta',
    cursor: 'cursor',
    cursorcolor: 'cursor',
    cursorcursor: 'cursor',
  }),
  ...Object.entries({ selectionbackground: 'selectionBackground', selectioncolor: 'selectionBackground' }),
]);
/** Values that take the colour from elsewhere. */
const NO_COLOR = /^(none|cell-?(fore|back)ground|(fore|back)ground)$/i;

const nameOf = (key: string): string | undefined => NAMES.get(key.toLowerCase().replace(/[^a-z\d]/g, ''));
const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);
const lineAt = (text: string, offset: number): number => linesOf(text.slice(0, offset)).length;

/** Ghostty and kitty. */
function readLines(text: string): Found[] {
  return linesOf(text).map((line, index) => {
    const unquoted = line.slice(0, 500).replace(/["']/g, '');
    const [, key = '', number, value = ''] = /^\s*(palette\s*=\s*(\d+)|[\w-]+)[\s=]+(.*)$/i.exec(unquoted) ?? [];
    return [nameOf(number === undefined ? key : `color${number}`), value, index + 1];
  });
}

function readAlacritty(text: string): Found[] {
  const leaves = (value: unknown, path: string[]): [string[], string][] =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, [...path, key]))
      : [[path, String(value)]];
  try {
    const colors = leaves(parseToml(text), []).filter(([[table]]) => table?.toLowerCase() === 'colors');
    return colors.map(([path, value]) => [nameOf(path.slice(1).join()), value, lineAt(text, text.indexOf(value))]);
  } catch (cause) {
    throw cause instanceof TomlError
      ? new Error(`line ${cause.line}: ${cause.message.split('\n')[0]}`, { cause })
      : cause;
  }
}

/** One scheme, or the first of a settings file. */
function readWindowsTerminal(text: string): Found[] {
  const root = parseObject(text);
  const scheme = propertiesOf(root).find(({ key }) => key.toLowerCase() === 'schemes')?.value.children?.[0] ?? root;
  return propertiesOf(scheme)
    .filter(({ key }) => nameOf(key))
    .slice(0, 100)
    .map(({ key, value }) => [nameOf(key), String(value.value), lineAt(text, value.offset)]);
}

function readIterm(text: string): Found[] {
  const colors = [...text.matchAll(/<key>([^<]{1,40})<\/key>\s{0,40}<dict>(.{0,1000}?)<\/dict>/gis)].slice(0, 200);
  return colors.map(({ 1: key = '', 2: components = '', index }) => {
    const channels = ['Red', 'Green', 'Blue'].map((name) =>
      Number(new RegExp(`${name} Component</key>\\s*<\\w+>([^<]*)`, 'i').exec(components)?.[1]),
    );
    const hex = channels.map((channel) =>
      Math.round(Math.min(Math.max(channel, 0), 1) * 255)
        .toString(16)
        .padStart(2, '0'),
    );
    return [nameOf(key), channels.some(Number.isNaN) ? key : hex.join(''), lineAt(text, index)];
  });
}

/** Reads a theme of Ghostty, kitty, Alacritty, iTerm2 or Windows Terminal. Throws, naming the line of a mistake. */
export function parseTheme(text: string, title: string): Theme {
  if (text.startsWith('bplist'))
    throw new Error('line 1: this is a binary property list; export it from iTerm2 as XML');
  const read = /^\s*</.test(text)
    ? readIterm
    : /^[ \t]*\{/m.test(text)
      ? readWindowsTerminal
      : /^[ \t]*(\[colors|colors\.)/im.test(text)
        ? readAlacritty
        : readLines;
  const found: Partial<Palette> = {};
  for (const [name, written, line] of read(text)) {
    const value = written.trim().split(/\s/)[0]!.replace(/["']/g, '');
    if (name === undefined || NO_COLOR.test(value)) continue;
    const digits =
      /^(?:#|0x)?([\da-f]{6}|[\da-f]{3})(?:[\da-f]{2})?$/i.exec(value)?.[1] ??
      { black: '000', white: 'fff' }[value.toLowerCase()];
    if (typeof digits !== 'string')
      throw new Error(`line ${line}: expected a colour such as #7aa2f7, found ${quote(written.trim())}`);
    found[name as keyof Palette] = `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`.toLowerCase();
  }
  const { background, foreground } = found;
  if (!background || !foreground)
    throw new Error('line 1: found no background and foreground in any format that Mullion reads');
  const dark = luminance(background) < luminance(foreground);
  const base = { ...THEMES[dark ? 'mullion-dark' : 'mullion-light']!.palette, ...found };
  const accent = withContrast(base.blue, background, 4.5);
  // Other terminals recolour selected text. Here it keeps its colour, and must stay readable.
  const selection = found.selectionBackground;
  const selectionBackground =
    selection && contrast(selection, foreground) >= 2 ? selection : mixColors(background, accent, 0.3);
  return { title, dark, palette: { ...base, cursor: found.cursor ?? foreground, accent, selectionBackground } };
}
