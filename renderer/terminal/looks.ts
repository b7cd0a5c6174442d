import { effect, type ReadonlySignal } from '@preact/signals';
import { WebglAddon } from '@xterm/addon-webgl';
import type { ITerminalOptions, Terminal } from '@xterm/xterm';
import { applyStyle, PLAIN_STYLE } from '../../shared/text/tmux-styles';
import { fontFamily, fontSize, reducesMotion, settings, theme, usesWebgl, webglFailed } from '../state/appearance';
import { resolveColor } from '../status/styled-text';

/** Runs that a font may draw as one sign. The font decides whether it does. */
const LIGATURE_RUN = /[-<>=!:|&+*/.#?~_]{2,}/g;
/** A light theme's colours are dark, for text. Programs such as htop put black on them. */
const LIGHT_THEME_CONTRAST = 4.5;

/** The default colours that tmux's `window-style` and `window-active-style` give a pane. */
export function colorsOfStyles(styles: string[]): { foreground?: string; background?: string } {
  const { fg, bg } = styles.reduce((base, style) => applyStyle(style, base, base), PLAIN_STYLE);
  const [foreground, background] = [resolveColor(fg), resolveColor(bg)];
  return { ...(foreground && { foreground }), ...(background && { background }) };
}

export function terminalOptions(styles: string[] = []): ITerminalOptions {
  const { lineHeight, cursorStyle, cursorBlink, scrollback, altIsMeta, screenReader } = settings.value;
  const { palette, dark } = theme.value;
  const slider = (alpha: string): string => palette.foreground + alpha;
  return {
    fontFamily: fontFamily.value,
    fontSize: fontSize.value,
    lineHeight,
    cursorStyle,
    cursorBlink: cursorBlink && !reducesMotion.value,
    scrollback,
    macOptionIsMeta: altIsMeta,
    screenReaderMode: screenReader,
    minimumContrastRatio: settings.value.minimumContrast || (dark ? 1 : LIGHT_THEME_CONTRAST),
    theme: {
      ...palette,
      ...colorsOfStyles(styles),
      cursorAccent: palette.background,
      selectionInactiveBackground: palette.selectionBackground,
      scrollbarSliderBackground: slider('26'),
      scrollbarSliderHoverBackground: slider('44'),
      scrollbarSliderActiveBackground: slider('66'),
    },
  };
}

function useWebgl(terminal: Terminal): (() => void) | undefined {
  const addon = new WebglAddon();
  addon.onContextLoss(() => (webglFailed.value = true));
  try {
    terminal.loadAddon(addon);
    // The symbols font loads when a symbol is first drawn, by when the atlas holds an empty box for it.
    const redraw = (): void => addon.clearTextureAtlas();
    document.fonts.addEventListener('loadingdone', redraw);
    return () => {
      document.fonts.removeEventListener('loadingdone', redraw);
      addon.dispose();
    };
  } catch {
    queueMicrotask(() => (webglFailed.value = true));
    return undefined;
  }
}

/** Keeps a terminal in line with the settings until the result is called. */
export function followLooks(
  terminal: Terminal,
  isShown: ReadonlySignal<boolean>,
  styles: () => string[] = () => [],
): () => void {
  let applied = JSON.stringify(terminalOptions());
  const stops = [
    effect(() => {
      const options = terminalOptions(styles());
      if (JSON.stringify(options) !== applied) terminal.options = options;
      applied = JSON.stringify(options);
    }),
    // Chromium has only so many contexts, so a pane out of sight gives its own back.
    effect(() => (isShown.value && usesWebgl.value ? useWebgl(terminal) : undefined)),
    effect(() => {
      if (!isShown.value || !settings.value.ligatures) return undefined;
      const id = terminal.registerCharacterJoiner((text) =>
        Array.from(text.matchAll(LIGATURE_RUN), ({ 0: run, index }) => [index, index + run.length]),
      );
      return () => terminal.deregisterCharacterJoiner(id);
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
