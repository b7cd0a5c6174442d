import type { IBuffer, IBufferCell, Terminal } from '@xterm/xterm';
import type { StyledRun } from '../../shared/model/session';

const ATTRIBUTES = {
  bold: 'isBold',
  dim: 'isDim',
  italic: 'isItalic',
  underline: 'isUnderline',
  blink: 'isBlink',
  inverse: 'isInverse',
  invisible: 'isInvisible',
  strikethrough: 'isStrikethrough',
  overline: 'isOverline',
} as const;

function color(isDefault: boolean, isRgb: boolean, value: number): StyledRun['fg'] {
  if (isDefault) return null;
  return isRgb ? `#${value.toString(16).padStart(6, '0')}` : value;
}

function styleOf(cell: IBufferCell): Omit<StyledRun, 'text'> {
  return {
    fg: color(cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor()),
    bg: color(cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor()),
    attributes: Object.entries(ATTRIBUTES).flatMap(([name, getter]) => (cell[getter]() ? [name] : [])),
  };
}

function styledRow(buffer: IBuffer, y: number, cols: number): StyledRun[] {
  const runs: StyledRun[] = [];
  const [row, cell] = [buffer.getLine(y), buffer.getNullCell()];
  let lastKey: string | undefined;
  for (let x = 0; x < cols && row?.getCell(x, cell); x++) {
    if (cell.getWidth() === 0 && cell.getChars() === '') continue;
    const key = cell.isAttributeDefault() ? '' : JSON.stringify(styleOf(cell));
    if (key !== lastKey) runs.push({ text: '', ...styleOf(cell) });
    runs.at(-1)!.text += cell.getChars() || ' ';
    lastKey = key;
  }
  return runs;
}

/** Every row with its colours and attributes, the history's first. */
export function styledRows({ buffer: { active, normal }, cols, rows }: Terminal, withHistory: boolean): StyledRun[][] {
  const history = Array.from({ length: withHistory ? normal.baseY : 0 }, (_, y) => styledRow(normal, y, cols));
  return [...history, ...Array.from({ length: rows }, (_, y) => styledRow(active, active.baseY + y, cols))];
}
