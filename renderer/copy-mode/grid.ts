import type { IBuffer, Terminal } from '@xterm/xterm';

export type CopyTerminal = Pick<Terminal, 'buffer' | 'cols' | 'rows' | 'scrollToLine'>;
export type ModeKeys = 'vi' | 'emacs';
export type Direction = 1 | -1;

/** A cell: `y` is a row of the whole buffer, history included. */
export interface Position {
  x: number;
  y: number;
}

/** Columns of one row; `to` is exclusive. */
export interface RowRange {
  y: number;
  from: number;
  to: number;
}

export const LINE_END = '\n';

export function comparePositions(first: Position, second: Position): number {
  return first.y - second.y || first.x - second.x;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}

/**
 * A terminal's buffer as a stream of characters. A *row* is one row of cells, a *line* is the rows that wrap into each
 * other, and each line ends in one `LINE_END` just after its text. It caches, so it serves one action only.
 */
export class Grid {
  readonly lastRow: number;
  readonly cols: number;
  private readonly buffer: IBuffer;
  private readonly rowEnds = new Map<number, number>();

  constructor(terminal: CopyTerminal) {
    this.buffer = terminal.buffer.active;
    this.lastRow = this.buffer.baseY + terminal.rows - 1;
    this.cols = terminal.cols;
  }

  /** Whether the row's line goes on in the next row. */
  wraps(y: number): boolean {
    return y < this.lastRow && this.buffer.getLine(y + 1)?.isWrapped === true;
  }

  /** The column after the row's text. */
  rowEnd(y: number): number {
    let end = this.rowEnds.get(y);
    if (end === undefined) this.rowEnds.set(y, (end = this.measureRow(y)));
    return end;
  }

  lineStart(y: number): Position {
    let row = y;
    while (row > 0 && this.wraps(row - 1)) row--;
    return { x: 0, y: row };
  }

  lineEnd(y: number): Position {
    const row = this.lastRowOfLine(y);
    return { x: this.rowEnd(row), y: row };
  }

  lastRowOfLine(y: number): number {
    let row = y;
    while (this.wraps(row)) row++;
    return row;
  }

  /** With its combining marks. */
  characterAt({ x, y }: Position): string {
    if (x >= this.rowEnd(y)) return LINE_END;
    return this.buffer.getLine(y)?.getCell(x)?.getChars() || ' ';
  }

  /** The first column of the character that covers a cell. */
  characterStart({ x, y }: Position): number {
    return x > 0 && this.widthAt(x, y) === 0 ? x - 1 : x;
  }

  /** The column after the character that covers a cell. */
  characterEnd({ x, y }: Position): number {
    return x + Math.max(1, this.widthAt(x, y));
  }

  /** The nearest position in the row that the stream has. */
  snap({ x, y }: Position): Position {
    const last = this.rowEnd(y) - Number(this.wraps(y));
    return { x: this.characterStart({ x: clamp(x, 0, last), y }), y };
  }

  /** The next or previous character, or undefined at the buffer's ends. */
  step(from: Position, direction: Direction): Position | undefined {
    const { x, y } = from;
    if (direction < 0) {
      if (x > 0) return this.snap({ x: x - 1, y });
      return y > 0 ? this.snap({ x: this.cols, y: y - 1 }) : undefined;
    }
    const next = this.characterEnd(from);
    if (next <= this.rowEnd(y) - Number(this.wraps(y))) return { x: next, y };
    return y < this.lastRow ? { x: 0, y: y + 1 } : undefined;
  }

  text({ y, from, to }: RowRange): string {
    return this.buffer.getLine(y)?.translateToString(false, from, Math.min(to, this.rowEnd(y))) ?? '';
  }

  /** The text of the line that starts in a row. It measures no cells where it can, since a search reads every line. */
  lineText(firstRow: number): string {
    let text = '';
    let y = firstRow;
    for (; this.wraps(y); y++) text += this.text({ y, from: 0, to: this.cols });
    const last = this.buffer.getLine(y)?.translateToString(true, 0, this.cols) ?? '';
    let length = last.length;
    while (last[length - 1] === ' ') length--;
    return text + last.slice(0, length);
  }

  private widthAt(x: number, y: number): number {
    return this.buffer.getLine(y)?.getCell(x)?.getWidth() ?? 1;
  }

  private measureRow(y: number): number {
    const row = this.buffer.getLine(y);
    if (this.wraps(y)) {
      // A wide character that did not fit leaves a cell empty, which is no part of the text.
      const last = row?.getCell(this.cols - 1);
      const isPadding = last?.getChars() === '' && last.getWidth() === 1 && this.widthAt(0, y + 1) === 2;
      return this.cols - Number(isPadding);
    }
    for (let x = this.cols - 1; x >= 0; x--) {
      const characters = row?.getCell(x)?.getChars() ?? '';
      if (characters !== '' && characters !== ' ') return this.characterEnd({ x, y });
    }
    return 0;
  }
}
