import { describe, expect, it } from 'vitest';
import { contrast, withContrast } from './contrast';
import { DEFAULT_SETTINGS } from './settings';
import { resolveTheme } from './theme-choice';
import { COLOR_NAMES, THEMES } from './themes';

it('changes a colour only as far as it takes to be read', () => {
  expect(withContrast('#000000', '#ffffff', 4.5)).toBe('#000000');
  for (const background of ['#7aa2f7', '#777777', '#101010']) {
    const readable = withContrast(background, background, 4.5);
    expect(contrast(readable, background)).toBeGreaterThanOrEqual(4.5);
    expect(contrast(readable, background)).toBeLessThan(6.5);
  }
});

it('measures contrast as WCAG does', () => {
  expect(contrast('#000000', '#ffffff')).toBeCloseTo(21);
  expect(contrast('#767676', '#ffffff')).toBeCloseTo(4.54);
});

describe.each(Object.entries(THEMES))('%s', (name, { dark, palette }) => {
  it('has well-formed colours and knows whether it is dark', () => {
    for (const color of COLOR_NAMES) expect(palette[color]).toMatch(/^#[0-9a-f]{6}$/);
    expect(resolveTheme({ ...DEFAULT_SETTINGS, theme: name }, !dark)).toEqual({ dark, palette });
  });

  it('has legible text, also when selected', () => {
    expect(contrast(palette.foreground, palette.background)).toBeGreaterThanOrEqual(9);
    expect(contrast(palette.foreground, palette.selectionBackground)).toBeGreaterThanOrEqual(7);
    expect(contrast(palette.selectionBackground, palette.background)).toBeGreaterThanOrEqual(1.25);
  });

  it('has legible colours', () => {
    // Programs use the colours nearest to the background as backgrounds, under text from the other end.
    const backdrops = dark ? ['black'] : ['white', 'brightWhite'];
    const inks = COLOR_NAMES.filter((color) => !['background', 'selectionBackground', ...backdrops].includes(color));
    expect(inks.filter((color) => contrast(palette[color], palette.background) < 4.5)).toEqual([]);
    expect(contrast(palette.black, palette.white)).toBeGreaterThanOrEqual(4.5);
  });
});

describe('resolveTheme', () => {
  it('follows the system when asked', () => {
    const settings = { ...DEFAULT_SETTINGS, theme: 'system', darkTheme: 'ember' };
    expect(resolveTheme(settings, true).palette).toEqual(THEMES.ember?.palette);
    expect(resolveTheme(settings, false).palette).toEqual(THEMES['mullion-light']?.palette);
  });

  it('previews a theme, or the system theme', () => {
    expect(resolveTheme(DEFAULT_SETTINGS, true, 'parchment').palette).toEqual(THEMES.parchment?.palette);
    expect(resolveTheme(DEFAULT_SETTINGS, false, 'system').dark).toBe(false);
  });

  it('applies custom colours, and judges darkness by the result', () => {
    const resolved = resolveTheme({ ...DEFAULT_SETTINGS, colors: { background: '#FFFFFF' } }, true);
    expect(resolved).toMatchObject({ dark: false, palette: { background: '#FFFFFF', accent: '#7aa2f7' } });
  });
});
