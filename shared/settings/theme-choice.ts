import { MULLION_DARK, THEMES, type Palette, type Theme } from './themes';

/** The settings that decide the colours. */
export interface ThemeChoice {
  theme: string;
  darkTheme: string;
  lightTheme: string;
  colors: Partial<Palette>;
}

/** The luminance at which black text and white text have the same contrast. */
const MIDDLE_LUMINANCE = 0.179;

/** Relative luminance as WCAG defines it, from 0 for black to 1 for white. */
export function luminance(color: string): number {
  const linear = (offset: number): number => {
    const channel = parseInt(color.slice(offset, offset + 2), 16) / 255;
    return channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
  };
  return 0.2126 * linear(1) + 0.7152 * linear(3) + 0.0722 * linear(5);
}

/** The colours in force. `previewName` stands in for the `theme` setting while the user browses themes. */
export function resolveTheme(
  settings: ThemeChoice,
  systemIsDark: boolean,
  previewName?: string,
  ownThemes: Record<string, Theme> = {},
): { dark: boolean; palette: Palette } {
  const chosen = previewName ?? settings.theme;
  const systemTheme = systemIsDark ? settings.darkTheme : settings.lightTheme;
  const theme = { ...THEMES, ...ownThemes }[chosen === 'system' ? systemTheme : chosen] ?? MULLION_DARK;
  const palette = { ...theme.palette, ...settings.colors };
  // A custom background can turn a dark theme into a light one, and the window must follow.
  return { dark: luminance(palette.background) < MIDDLE_LUMINANCE, palette };
}
