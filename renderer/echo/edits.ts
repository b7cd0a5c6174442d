import { cellWidth } from '../../shared/text/widths';
import { BLANK, type Cell, type Row } from './row';

export type Edit = { kind: 'insert'; text: string; width: number } | { kind: 'backspace' | 'left' | 'right' };

/** A row, and the columns of it that are known to be the user's text rather than a prompt or a suggestion. */
export interface Field {
  row: Row;
  start: number;
  end: number;
}

const EDITING_KEYS = new Map<string, Edit>([
  ['\x7f', { kind: 'backspace' }],
  ['\x1b[D', { kind: 'left' }],
  ['\x1bOD', { kind: 'left' }],
  ['\x1b[C', { kind: 'right' }],
  ['\x1bOC', { kind: 'right' }],
]);

/** Undefined if any part of the input has an effect that cannot be foreseen. */
export function parseEdits(data: string): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const [text] of data.matchAll(/\x1b[[O][CD]|./gsu)) {
    const width = cellWidth(text.codePointAt(0) ?? 0);
    const edit = width > 0 ? { kind: 'insert' as const, text, width } : EDITING_KEYS.get(text);
    if (edit === undefined) return undefined;
    edits.push(edit);
  }
  return edits;
}

function insert({ row, start, end }: Field, text: string, width: number): Field | undefined {
  const { cells, cursorX } = row;
  // Programs differ in what they do at the margin.
  if (cursorX + width >= cells.length) return undefined;
  const typed: Cell[] = [{ text, width, predicted: true }, ...(width === 2 ? [{ text: '', width: 0 }] : [])];
  // The user's text moves right, over whatever follows it.
  const covered = cells.slice(end + width).map((cell, index) => (index === 0 && cell.width === 0 ? BLANK : cell));
  const edited = [...cells.slice(0, cursorX), ...typed, ...cells.slice(cursorX, end), ...covered].slice(
    0,
    cells.length,
  );
  if (edited.at(-1)?.width === 2) edited[edited.length - 1] = BLANK;
  return { row: { ...row, cells: edited, cursorX: cursorX + width }, start, end: Math.min(end + width, cells.length) };
}

/** The field after a line editor has handled the key, or undefined where that is not certain. */
export function applyEdit(field: Field, edit: Edit): Field | undefined {
  if (edit.kind === 'insert') return insert(field, edit.text, edit.width);
  const { row, start, end } = field;
  const { cells, cursorX } = row;
  if (edit.kind === 'right') {
    // At the end of the text, Right accepts a suggestion.
    if (cursorX >= end) return undefined;
    return { ...field, row: { ...row, cursorX: cursorX + (cells[cursorX]?.width ?? 1) } };
  }

  const width = cells[cursorX - 1]?.width === 0 ? 2 : 1;
  const previous = cursorX - width;
  if (previous < start) return undefined;
  if (edit.kind === 'left') return { ...field, row: { ...row, cursorX: previous } };
  const gap = Array.from({ length: width }, () => BLANK);
  const edited = [...cells.slice(0, previous), ...cells.slice(cursorX, end), ...gap, ...cells.slice(end)];
  return { row: { ...row, cells: edited, cursorX: previous }, start, end: end - width };
}
