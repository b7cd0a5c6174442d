import type { CSSProperties } from 'preact';
import type { Box } from '../../shared/layout';
import { cell, pixelRatio } from '../state/appearance';

/** Where a box of cells is on screen. It starts on a whole device pixel, to keep text sharp. */
export function boxStyle({ x, y, width, height }: Box): CSSProperties {
  const snap = (pixels: number): number => Math.round(pixels * pixelRatio.value) / pixelRatio.value;
  return {
    left: snap(x * cell.value.width),
    top: snap(y * cell.value.height),
    width: Math.round(width * cell.value.width),
    height: Math.round(height * cell.value.height),
  };
}
