import { luminance } from './theme-choice';
import type { Palette } from './themes';

/** As WCAG defines it, from 1 to 21. Colours are `#rrggbb`. */
export function contrast(first: string, second: string): number {
  const [darker, lighter] = [luminance(first), luminance(second)].sort((a, b) => a - b) as [number, number];
  return (lighter + 0.05) / (darker + 0.05);
}

export function mixColors(from: string, to: string, share: number): string {
  const channel = (offset: number): string => {
    const [start, end] = [from, to].map((color) => parseInt(color.slice(offset, offset + 2), 16)) as [number, number];
    return Math.round(start + (end - start) * share)
      .toString(16)
      .padStart(2, '0');
  };
  return `#${channel(1)}${channel(3)}${channel(5)}`;
}

/** Moves a text colour toward black or white, no further than it takes to reach the ratio. */
export function withContrast(color: string, background: string, ratio: number): string {
  const extreme = contrast('#000000', background) > contrast('#ffffff', background) ? '#000000' : '#ffffff';
  for (let tenths = 0; tenths < 10; tenths++) {
    const mixed = mixColors(color, extreme, tenths / 10);
    if (contrast(mixed, background) >= ratio) return mixed;
  }
  return extreme;
}

/** The colour of the bars around the panes: `--chrome` in the style sheet. */
export function chromeColorOf({ dark, palette }: { dark: boolean; palette: Palette }): string {
  return dark
    ? mixColors(palette.background, '#000000', 0.28)
    : mixColors(palette.background, palette.foreground, 0.07);
}
