import type { Terminal } from '@xterm/xterm';
import { rowsText, rowText } from './buffer-text';
import { scrollToRow } from './quirks';

const LANDMARK_ROWS = 4;

/**
 * Call before a snapshot, and the result after it: that puts the view and the selection back on the same text,
 * wherever it now is, and returns by how many rows it moved.
 */
export function keepPlace(terminal: Terminal): () => number {
  const { viewportY, baseY } = terminal.buffer.active;
  const selection = terminal.getSelectionPosition();
  const landmark = rowsText(terminal.buffer.active, viewportY, Math.min(LANDMARK_ROWS, terminal.rows));

  return () => {
    const { active } = terminal.buffer;
    const isLandmark = (y: number): boolean =>
      y >= 0 && y <= active.baseY && landmark.every((text, offset) => rowText(active, y + offset) === text);
    const expected = Math.max(0, active.baseY - (baseY - viewportY));
    const mustSearch = viewportY < baseY || selection !== undefined;
    let top = expected;
    for (let distance = 0; mustSearch && distance <= active.baseY; distance++) {
      const found = [expected - distance, expected + distance].find(isLandmark);
      if (found === undefined) continue;
      top = found;
      break;
    }

    if (viewportY < baseY) scrollToRow(terminal, top);
    else terminal.scrollToBottom();
    const moved = top - viewportY;
    if (selection && selection.start.y + moved >= 0) {
      const { start, end } = selection;
      terminal.select(start.x, start.y + moved, (end.y - start.y) * terminal.cols + end.x - start.x);
    }
    return moved;
  };
}
