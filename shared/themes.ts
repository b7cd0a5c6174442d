export const COLOR_NAMES = [
  'background',
  'foreground',
  'cursor',
  'selectionBackground',
  'accent',
  'black',
  'red',
  'green',
  'yellow',
  'blue',
  'magenta',
  'cyan',
  'white',
  'brightBlack',
  'brightRed',
  'brightGreen',
  'brightYellow',
  'brightBlue',
  'brightMagenta',
  'brightCyan',
  'brightWhite',
] as const;

/** Every colour is `#rrggbb`. */
export type Palette = Record<(typeof COLOR_NAMES)[number], string>;

export interface Theme {
  title: string;
  dark: boolean;
  palette: Palette;
}

const MULLION_DARK: Theme = {
  title: 'Mullion Dark',
  dark: true,
  palette: {
    background: '#14161c',
    foreground: '#d8dce8',
    cursor: '#d8dce8',
    selectionBackground: '#2e3c5e',
    accent: '#7aa2f7',
    black: '#2a2e3a',
    red: '#f27983',
    green: '#8fcf7f',
    yellow: '#e6c070',
    blue: '#7aa2f7',
    magenta: '#c49af2',
    cyan: '#6ccbd9',
    white: '#c0c5d4',
    brightBlack: '#7c8499',
    brightRed: '#ff9aa1',
    brightGreen: '#ace39d',
    brightYellow: '#f5d794',
    brightBlue: '#9fbdff',
    brightMagenta: '#d9b8ff',
    brightCyan: '#94e0ea',
    brightWhite: '#f4f6fb',
  },
};

export const THEMES: Record<string, Theme> = {
  'mullion-dark': MULLION_DARK,
  ember: {
    title: 'Ember',
    dark: true,
    palette: {
      background: '#1c1714',
      foreground: '#e8dccb',
      cursor: '#f0a860',
      selectionBackground: '#4a382a',
      accent: '#f0a860',
      black: '#352c26',
      red: '#ee7f6c',
      green: '#adc178',
      yellow: '#e8bd62',
      blue: '#85aec9',
      magenta: '#d69ab8',
      cyan: '#88c2ae',
      white: '#cfc2b0',
      brightBlack: '#918373',
      brightRed: '#fa9f8e',
      brightGreen: '#c5d896',
      brightYellow: '#f7d488',
      brightBlue: '#a6c8df',
      brightMagenta: '#e9b7d0',
      brightCyan: '#a7dac8',
      brightWhite: '#fbf4e8',
    },
  },
  fjord: {
    title: 'Fjord',
    dark: true,
    palette: {
      background: '#101d22',
      foreground: '#d0e1e3',
      cursor: '#d0e1e3',
      selectionBackground: '#23454f',
      accent: '#5cc8bd',
      black: '#223339',
      red: '#ef8585',
      green: '#86d0a0',
      yellow: '#e2c888',
      blue: '#74b3e8',
      magenta: '#bba2e6',
      cyan: '#5cc8bd',
      white: '#b5c8cb',
      brightBlack: '#6f8b92',
      brightRed: '#fba5a3',
      brightGreen: '#a6e4ba',
      brightYellow: '#f1dca6',
      brightBlue: '#9acbf5',
      brightMagenta: '#d2bff5',
      brightCyan: '#88dfd5',
      brightWhite: '#eff8f8',
    },
  },
  midnight: {
    title: 'Midnight (high contrast)',
    dark: true,
    palette: {
      background: '#000000',
      foreground: '#f2f2f2',
      cursor: '#ffffff',
      selectionBackground: '#2b4270',
      accent: '#82b8ff',
      black: '#303030',
      red: '#ff7b7b',
      green: '#6fe383',
      yellow: '#ffdd5e',
      blue: '#82b8ff',
      magenta: '#ef9bff',
      cyan: '#5fe3ef',
      white: '#d6d6d6',
      brightBlack: '#949494',
      brightRed: '#ffa3a3',
      brightGreen: '#a0f2ad',
      brightYellow: '#ffeb9c',
      brightBlue: '#add1ff',
      brightMagenta: '#f6c2ff',
      brightCyan: '#a0f1f8',
      brightWhite: '#ffffff',
    },
  },
  'mullion-light': {
    title: 'Mullion Light',
    dark: false,
    palette: {
      background: '#fafbfd',
      foreground: '#262b38',
      cursor: '#262b38',
      selectionBackground: '#c9d9fa',
      accent: '#2c5cc9',
      black: '#262b38',
      red: '#bd2c3d',
      green: '#23702f',
      yellow: '#855c00',
      blue: '#2c5cc9',
      magenta: '#8440b8',
      cyan: '#0b6c7c',
      white: '#b9bfcc',
      brightBlack: '#626a7d',
      brightRed: '#d23848',
      brightGreen: '#2b8239',
      brightYellow: '#986a00',
      brightBlue: '#3d6cdb',
      brightMagenta: '#9651cb',
      brightCyan: '#0f7d8f',
      brightWhite: '#e9ecf2',
    },
  },
  parchment: {
    title: 'Parchment',
    dark: false,
    palette: {
      background: '#f8f2e4',
      foreground: '#3a3026',
      cursor: '#3a3026',
      selectionBackground: '#e6d3a8',
      accent: '#9c4a14',
      black: '#3a3026',
      red: '#ad2f24',
      green: '#4d6a14',
      yellow: '#805a00',
      blue: '#2a5d94',
      magenta: '#8c3d78',
      cyan: '#1a6a60',
      white: '#c2b8a3',
      brightBlack: '#716555',
      brightRed: '#c13c2f',
      brightGreen: '#577719',
      brightYellow: '#8f6500',
      brightBlue: '#356ca8',
      brightMagenta: '#9f4c8a',
      brightCyan: '#20786d',
      brightWhite: '#ebe3d0',
    },
  },
  daylight: {
    title: 'Daylight (high contrast)',
    dark: false,
    palette: {
      background: '#ffffff',
      foreground: '#0d0d0d',
      cursor: '#000000',
      selectionBackground: '#b9d5ff',
      accent: '#0744b8',
      black: '#0d0d0d',
      red: '#a30d1c',
      green: '#0a5c1c',
      yellow: '#694a00',
      blue: '#0744b8',
      magenta: '#7420a3',
      cyan: '#00586a',
      white: '#b5b5b5',
      brightBlack: '#555555',
      brightRed: '#c21a2a',
      brightGreen: '#127327',
      brightYellow: '#805b00',
      brightBlue: '#1a59d4',
      brightMagenta: '#8d34bf',
      brightCyan: '#006e83',
      brightWhite: '#e6e6e6',
    },
  },
};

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
): { dark: boolean; palette: Palette } {
  const chosen = previewName ?? settings.theme;
  const systemTheme = systemIsDark ? settings.darkTheme : settings.lightTheme;
  const theme = THEMES[chosen === 'system' ? systemTheme : chosen] ?? MULLION_DARK;
  const palette = { ...theme.palette, ...settings.colors };
  // A custom background can turn a dark theme into a light one, and the window must follow.
  return { dark: luminance(palette.background) < MIDDLE_LUMINANCE, palette };
}
