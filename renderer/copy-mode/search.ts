import { Pattern } from '../../shared/text/pattern';
import { comparePositions, type Direction, type Grid, type Position } from './grid';
import { stepOrStay } from './motions';
import type { Region } from './selection';

/** As in tmux, a search is case-sensitive only if it has a capital. An invalid expression is taken as plain text. */
export function searchPattern(text: string, isExpression: boolean): Pattern {
  const ignoreCase = text === text.toLowerCase();
  try {
    return new Pattern(text, { isExpression, ignoreCase });
  } catch {
    return new Pattern(text, { isExpression: false, ignoreCase });
  }
}

/** The matches in the line that starts in a row, in order. They may span its rows. */
export function matchesInLine(grid: Grid, firstRow: number, pattern: Pattern): Region[] {
  let position: Position = { x: 0, y: firstRow };
  let offset = 0;
  const characterAtOffset = (wanted: number): Position => {
    while (offset + grid.characterAt(position).length <= wanted) {
      offset += grid.characterAt(position).length;
      position = stepOrStay(grid, position, 1);
    }
    return position;
  };
  return [...pattern.matchesIn(grid.lineText(firstRow))]
    .filter(({ text }) => text !== '')
    .map(({ text, index }) => {
      const start = characterAtOffset(index);
      const last = characterAtOffset(index + text.length - 1);
      return { start, end: { x: grid.characterEnd(last), y: last.y }, isBlock: false };
    });
}

/** The nearest match whose start passes `isAhead`, going round the buffer's ends. */
export function findMatch(
  grid: Grid,
  from: Position,
  pattern: Pattern,
  direction: Direction,
  isAhead: (start: Position) => boolean,
): Region | undefined {
  const matchesInOrder = (row: number): Region[] => {
    const matches = matchesInLine(grid, row, pattern);
    return direction > 0 ? matches : matches.reverse();
  };
  const home = grid.lineStart(from.y).y;
  let match = matchesInOrder(home).find(({ start }) => isAhead(start));
  let row = home;
  while (match === undefined) {
    if (direction > 0) row = (grid.lastRowOfLine(row) + 1) % (grid.lastRow + 1);
    else row = grid.lineStart(row > 0 ? row - 1 : grid.lastRow).y;
    match = matchesInOrder(row)[0];
    if (row === home) break;
  }
  return match;
}

/** The match that the cursor is on or just after. */
export function matchAt(grid: Grid, cursor: Position, pattern: Pattern): Region | undefined {
  return matchesInLine(grid, grid.lineStart(cursor.y).y, pattern).findLast(
    ({ start, end }) => comparePositions(start, cursor) <= 0 && comparePositions(cursor, end) <= 0,
  );
}
