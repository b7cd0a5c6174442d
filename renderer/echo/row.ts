import type { Terminal } from '@xterm/xterm';

export type EchoTerminal = Pick<Terminal, 'buffer' | 'cols' | 'rows'>;

export interface Cell {
  /** A space when empty, and '' for the second half of a wide character. */
  text: string;
  width: number;
  /** These two are only ever compared. */
  ink?: number;
  paper?: number;
  /** Typed, and not yet echoed. */
  predicted?: boolean;
}

/** The row that the cursor is in, as it was at one moment. */
export interface Row {
  alternate: boolean;
  /** In the whole buffer, history included. */
  y: number;
  cursorX: number;
  /** It goes on from the row above. */
  wrapped: boolean;
  cells: Cell[];
}

export const BLANK: Cell = { text: ' ', width: 1 };

export function readCursorRow(terminal: EchoTerminal): Row {
  const buffer = terminal.buffer.active;
  const y = buffer.baseY + buffer.cursorY;
  const line = buffer.getLine(y);
  const reused = buffer.getNullCell();
  const cells = Array.from({ length: terminal.cols }, (_, x): Cell => {
    const cell = line?.getCell(x, reused);
    if (cell === undefined) return BLANK;
    const width = cell.getWidth();
    return {
      text: cell.getChars() || (width === 0 ? '' : ' '),
      width,
      ink: cell.getFgColor() * 2 + Number(cell.isDim() !== 0),
      paper: cell.getBgColor() * 2 + Number(cell.isInverse() !== 0),
    };
  });
  return {
    alternate: buffer.type === 'alternate',
    y,
    cursorX: buffer.cursorX,
    wrapped: line?.isWrapped === true,
    cells,
  };
}

export function isSameRow(first: Row, second: Row): boolean {
  return first.y === second.y && first.alternate === second.alternate && first.cells.length === second.cells.length;
}

/** Whether `later` still has all that was left of the cursor in `earlier`. */
export function continues(earlier: Row, later: Row): boolean {
  return (
    isSameRow(earlier, later) &&
    earlier.cells.every((cell, x) => x >= earlier.cursorX || cell.text === later.cells[x]?.text)
  );
}

/** What is right of the cursor does not count: shells draw suggestions and right prompts there as they please. */
export function looksAlike(first: Row, second: Row): boolean {
  return first.cursorX === second.cursorX && continues(first, second);
}
