import type { Terminal } from '@xterm/xterm';
import { NUMBER_MARKS, PLACEHOLDER } from '../../shared/model/pictures';

/** Neighbouring cells that show neighbouring parts of one row of a picture. */
export interface PlaceholderRun {
  x: number;
  y: number;
  length: number;
  id: number;
  /** Where in the picture's box of cells it starts. */
  row: number;
  column: number;
}

const NUMBERS = new Map(NUMBER_MARKS.map((mark, number) => [mark, number]));

/** The placeholders in view. A cell's colour is its picture's id, and a mark that it leaves out follows from its neighbour. */
export function placeholderRuns({
  buffer: { active },
  rows,
  cols,
}: Pick<Terminal, 'buffer' | 'rows' | 'cols'>): PlaceholderRun[] {
  const runs: PlaceholderRun[] = [];
  const cell = active.getNullCell();
  for (let y = 0; y < rows; y++) {
    const line = active.getLine(active.viewportY + y);
    for (let x = 0; x < cols && line?.getCell(x, cell); x++) {
      const characters = cell.getChars();
      if (!characters.startsWith(PLACEHOLDER)) continue;
      const [row, column, high] = [...characters].slice(1).map((mark) => NUMBERS.get(mark));
      const low = cell.isFgDefault() ? 0 : cell.getFgColor();
      const last = runs.at(-1);
      const touches =
        last?.y === y && last.x + last.length === x && last.id % 2 ** 24 === low && (row ?? last.row) === last.row;
      const continues =
        touches &&
        (column ?? last.column + last.length) === last.column + last.length &&
        (high === undefined || high === Math.floor(last.id / 2 ** 24));
      if (continues) last.length++;
      else runs.push({ x, y, length: 1, id: (high ?? 0) * 2 ** 24 + low, row: row ?? 0, column: column ?? 0 });
    }
  }
  return runs;
}
