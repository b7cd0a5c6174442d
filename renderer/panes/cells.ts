import { signal } from '@preact/signals';
import type { Box } from '../../shared/model/layout';
import type { GridSize, PaneInfo } from '../../shared/model/session';
import { applyStyle, PLAIN_STYLE } from '../../shared/text/tmux-styles';
import { resolveColor } from '../status/styled-text';
import { cell, pixelRatio } from '../state/appearance';

/** How many cells fit on the stage. */
export const room = signal<GridSize>({ cols: Infinity, rows: Infinity });

/** Where a box of cells is on screen. It starts on a whole device pixel, to keep text sharp. */
export function boxStyle({ x, y, width, height }: Box): Record<'left' | 'top' | 'width' | 'height', number> {
  const snap = (pixels: number): number => Math.round(pixels * pixelRatio.value) / pixelRatio.value;
  return {
    left: snap(x * cell.value.width),
    top: snap(y * cell.value.height),
    width: Math.round(width * cell.value.width),
    height: Math.round(height * cell.value.height),
  };
}

/** The colour that the user's `pane-border-style` or `pane-active-border-style` gives a pane's border, if any. */
export function borderColor(pane: PaneInfo | undefined): string | undefined {
  return resolveColor(applyStyle(pane?.styles.border ?? '', PLAIN_STYLE, PLAIN_STYLE).fg);
}
