import type { IBuffer, Terminal } from '@xterm/xterm';
import type { PaneContents } from '../../shared/ipc/window-api';

export function rowText(buffer: IBuffer, y: number): string {
  return buffer.getLine(y)?.translateToString(true).replace(/ +$/, '') ?? '';
}

export function rowsText(buffer: IBuffer, start: number, count: number): string[] {
  return Array.from({ length: count }, (_, offset) => rowText(buffer, start + offset));
}

/** With wrapping off, xterm.js parks the cursor past the last column; tmux leaves it in it. */
export function cursorOf({ buffer, cols, modes }: Terminal): { x: number; y: number } {
  return { x: Math.min(buffer.active.cursorX, modes.wraparoundMode ? cols : cols - 1), y: buffer.active.cursorY };
}

export function contentsOf(terminal: Terminal, withHistory: boolean): Omit<PaneContents, 'predicted'> {
  const { cols, rows } = terminal;
  const { active, normal } = terminal.buffer;
  return {
    cols,
    rows,
    cursor: cursorOf(terminal),
    alternate: active.type === 'alternate',
    lines: rowsText(active, active.baseY, rows),
    history: withHistory ? rowsText(normal, 0, normal.baseY) : [],
  };
}

export interface LogicalLine {
  /** The row it starts on. */
  y: number;
  text: string;
}

/** Rows from `start` up to `end`, with wrapped ones joined. */
export function logicalLines(buffer: IBuffer, start: number, end: number): LogicalLine[] {
  const lines: LogicalLine[] = [];
  for (let y = start; y < end; y++) {
    const row = buffer.getLine(y);
    const text = row?.translateToString(true) ?? '';
    const last = lines.at(-1);
    if (row?.isWrapped && last) last.text += text;
    else lines.push({ y, text });
  }
  return lines;
}

/** The cell that holds the character at `offset` in a line's text. */
export function cellAt(buffer: IBuffer, line: LogicalLine, offset: number): { x: number; y: number } {
  let passed = 0;
  for (let y = line.y; y < buffer.length; y++) {
    const row = buffer.getLine(y)!;
    const rowEnd = passed + row.translateToString(true).length;
    let x = 0;
    for (; x < row.length && passed < rowEnd; x++) {
      const cell = row.getCell(x)!;
      if (cell.getWidth() === 0) continue;
      if (passed >= offset) return { x, y };
      passed += cell.getChars().length || 1;
    }
    if (!buffer.getLine(y + 1)?.isWrapped) return { x: row.getCell(x)?.getWidth() === 0 ? x + 1 : x, y };
  }
  return { x: 0, y: line.y };
}
