import type { CSSProperties, JSX } from 'preact';
import { chromeColorOf, contrast, withContrast } from '../../shared/settings/contrast';
import { COLOR_NAMES } from '../../shared/settings/themes';
import { parseStyledText, type TextStyle } from '../../shared/text/tmux-styles';
import { theme } from '../state/appearance';

const BASIC_COLORS = COLOR_NAMES.slice(COLOR_NAMES.indexOf('black'));
/** A colour that the user chose is changed only if it is hard to read. One that we choose must be easy. */
const CONTRAST = { chosenByUser: 3, easy: 4.5 };
const HEX_COLOR = /^#[0-9a-f]{6}$/;

function paletteColor(index: number): string | undefined {
  if (index < 16) return theme.value.palette[BASIC_COLORS[index]!];
  if (index > 255) return undefined;
  const level = (step: number): number => (step === 0 ? 0 : 55 + 40 * step);
  const cube = [36, 6, 1].map((size) => level(Math.floor((index - 16) / size) % 6));
  const channels = index < 232 ? cube : cube.map(() => 8 + 10 * (index - 232));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

/** tmux also takes X11's names, most of which CSS knows. */
function namedColor(name: string): string | undefined {
  if (!/^[a-z]+$/.test(name) || !CSS.supports('color', name)) return undefined;
  const context = new OffscreenCanvas(1, 1).getContext('2d')!;
  context.fillStyle = name;
  return HEX_COLOR.exec(context.fillStyle)?.[0];
}

/** As `#rrggbb`, or undefined for the default. */
export function resolveColor(color = ''): string | undefined {
  const basic = BASIC_COLORS.findIndex((name) => name.toLowerCase() === color.replace(/^theme/, ''));
  const numbered = /^(?:colou?r)?(\d+)$/.exec(color)?.[1];
  if (basic >= 0 || numbered) return paletteColor(basic >= 0 ? basic : Number(numbered));
  return HEX_COLOR.test(color) ? color : namedColor(color);
}

export const chromeColor = (): string => chromeColorOf(theme.value);

function readableColor(chosen: string | undefined, background: string, text: string): string {
  const { foreground, background: opposite } = theme.value.palette;
  if (chosen === undefined) {
    const better = contrast(foreground, background) >= contrast(opposite, background) ? foreground : opposite;
    return withContrast(better, background, CONTRAST.easy);
  }
  // Separators take the colour of a neighbour's background on purpose.
  const isHardToRead = /[\p{L}\p{N}]/u.test(text) && contrast(chosen, background) < CONTRAST.chosenByUser;
  return isHardToRead ? withContrast(chosen, background, CONTRAST.easy) : chosen;
}

/** @param surface The colour behind text that has no background of its own. */
export function cssOf({ fg, bg, attributes }: TextStyle, text: string, surface: string): CSSProperties {
  const has = (name: string): boolean => attributes.includes(name);
  const lines = [has('underscore') && 'underline', has('strikethrough') && 'line-through'].filter(Boolean);
  const [ink, paper] = has('reverse')
    ? [resolveColor(bg), resolveColor(fg) ?? theme.value.palette.foreground]
    : [resolveColor(fg), resolveColor(bg)];
  return {
    color: (ink ?? paper) && readableColor(ink, paper ?? surface, text),
    background: paper,
    fontWeight: has('bold') ? 700 : undefined,
    fontStyle: has('italics') ? 'italic' : undefined,
    opacity: has('dim') ? 0.7 : undefined,
    textDecoration: lines.join(' ') || undefined,
  };
}

/** Text with tmux's `#[…]` styles, on a pane's background. */
export function StyledText({ text }: { text: string }): JSX.Element {
  return (
    <>
      {parseStyledText(text).map((run) => (
        <span style={cssOf(run, run.text, theme.value.palette.background)}>{run.text}</span>
      ))}
    </>
  );
}
