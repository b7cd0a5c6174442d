import { comparePositions, type Grid, type ModeKeys, type Position, type RowRange } from './grid';

export interface Selection {
  anchor: Position;
  /** Where the selection was stopped. Until then it follows the cursor. */
  head?: Position;
  wholeLines: boolean;
}

/** The text from `start` up to `end`. An end beyond its row's text takes in the line end. */
export interface Region {
  start: Position;
  end: Position;
  isBlock: boolean;
}

/** vi's selection includes the character at its far end; emacs's stops before it. */
export function selectedRegion(
  grid: Grid,
  selection: Selection,
  cursor: Position,
  rectangle: boolean,
  modeKeys: ModeKeys,
): Region {
  const { anchor, head = cursor, wholeLines } = selection;
  const [first, last] = comparePositions(anchor, head) <= 0 ? [anchor, head] : [head, anchor];
  const edge = (position: Position): number => (modeKeys === 'vi' ? grid.characterEnd(position) : position.x);
  if (wholeLines) {
    const end = grid.lineEnd(last.y);
    return { start: grid.lineStart(first.y), end: { x: edge(end), y: end.y }, isBlock: false };
  }
  if (!rectangle) return { start: first, end: { x: edge(last), y: last.y }, isBlock: false };
  const right = anchor.x < head.x ? edge(head) : grid.characterEnd(anchor);
  return { start: { x: Math.min(anchor.x, head.x), y: first.y }, end: { x: right, y: last.y }, isBlock: true };
}

/** The region's cells in the rows from `top` to `bottom`, both included. No wide character is cut in half. */
export function regionRanges(grid: Grid, { start, end, isBlock }: Region, top: number, bottom: number): RowRange[] {
  const ranges: RowRange[] = [];
  for (let y = Math.max(top, start.y); y <= Math.min(bottom, end.y); y++) {
    const from = isBlock || y === start.y ? grid.characterStart({ x: start.x, y }) : 0;
    const to = Math.min(isBlock || y === end.y ? end.x : grid.cols, grid.cols);
    ranges.push({ y, from, to: to > from ? grid.characterEnd({ x: to - 1, y }) : from });
  }
  return ranges;
}

export function regionText(grid: Grid, region: Region): string {
  const { start, end, isBlock } = region;
  const endsLine = (y: number): boolean => {
    if (y < end.y) return isBlock || !grid.wraps(y);
    return !isBlock && !grid.wraps(y) && end.x > grid.rowEnd(y);
  };
  return regionRanges(grid, region, start.y, end.y)
    .map((range) => grid.text(range) + (endsLine(range.y) ? '\n' : ''))
    .join('');
}
