import type { CSSProperties, JSX } from 'preact';
import { parseStyledText, type TextStyle } from '../../shared/tmux-styles';

const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

function paletteColor(index: number): string | undefined {
  if (index < 8) return `var(--${NAMES[index]})`;
  if (index < 16) return `var(--bright${NAMES[index - 8]!.replace(/^./, (letter) => letter.toUpperCase())})`;
  if (index > 255) return undefined;
  const level = (step: number): number => (step === 0 ? 0 : 55 + 40 * step);
  const cube = [36, 6, 1].map((size) => level(Math.floor((index - 16) / size) % 6));
  return `rgb(${(index < 232 ? cube : cube.map(() => 8 + 10 * (index - 232))).join(' ')})`;
}

function cssColor(color = ''): string | undefined {
  const named = NAMES.indexOf(color.replace(/^bright/, ''));
  if (named >= 0) return paletteColor(named + (color.startsWith('bright') ? 8 : 0));
  const numbered = /^colou?r(\d+)$/.exec(color);
  if (numbered) return paletteColor(Number(numbered[1]));
  // tmux also takes X11's names, most of which CSS knows.
  return /^(#[0-9a-f]{6}|[a-z]+)$/.test(color) && color !== 'terminal' ? color : undefined;
}

export function cssOf({ fg, bg, attributes }: TextStyle): CSSProperties {
  const has = (name: string): boolean => attributes.includes(name);
  const lines = [has('underscore') && 'underline', has('strikethrough') && 'line-through'].filter(Boolean);
  return {
    color: has('reverse') ? (cssColor(bg) ?? 'var(--background)') : cssColor(fg),
    background: has('reverse') ? (cssColor(fg) ?? 'var(--foreground)') : cssColor(bg),
    fontWeight: has('bold') ? 700 : undefined,
    fontStyle: has('italics') ? 'italic' : undefined,
    opacity: has('dim') ? 0.7 : undefined,
    textDecoration: lines.join(' ') || undefined,
  };
}

/** Text with tmux's `#[…]` styles. */
export function StyledText({ text, base }: { text: string; base?: TextStyle }): JSX.Element {
  return (
    <>
      {parseStyledText(text, base).map((run) => (
        <span style={cssOf(run)}>{run.text}</span>
      ))}
    </>
  );
}
