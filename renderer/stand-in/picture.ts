import type { IBuffer } from '@xterm/xterm';
import type { Box } from '../../shared/model/layout';

const [TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT] = [/[┌╭╔┏]/, /[┐╮╗┓]/, /[└╰╚┗]/, /[┘╯╝┛]/];
const UPRIGHT = /[│║┃]/;
/** The left edge of a frame, with the ends of a menu's separators. */
const EDGE = /[│║┃├╠┣]/;
const BORDER = /^[│─├┤┬┴┼║═╠╣╦╩╬┃━┣┫┳┻╋]$/;

export function characterAt(buffer: IBuffer, x: number, y: number): string {
  return (
    buffer
      .getLine(buffer.baseY + y)
      ?.getCell(x)
      ?.getChars() ?? ''
  );
}

function frameFrom(buffer: IBuffer, x: number, y: number, cols: number): Box | undefined {
  let bottom = y + 1;
  while (EDGE.test(characterAt(buffer, x, bottom))) bottom++;
  if (!BOTTOM_LEFT.test(characterAt(buffer, x, bottom))) return undefined;
  for (let right = x + 1; right < cols; right++) {
    if (TOP_RIGHT.test(characterAt(buffer, right, y)) && BOTTOM_RIGHT.test(characterAt(buffer, right, bottom))) {
      return { x, y, width: right - x + 1, height: bottom - y + 1 };
    }
  }
  return undefined;
}

/** The frame of a popup or menu: the first box of lines whose corner does not belong to what lies beneath. */
export function findFrame(
  buffer: IBuffer,
  { cols, rows }: { cols: number; rows: number },
  isBeneath: (x: number, y: number, character: string) => boolean,
): Box | undefined {
  for (let y = 0; y < rows; y++) {
    if (!TOP_LEFT.test(buffer.getLine(buffer.baseY + y)?.translateToString() ?? '')) continue;
    for (let x = 0; x < cols; x++) {
      const character = characterAt(buffer, x, y);
      const frame = TOP_LEFT.test(character) && !isBeneath(x, y, character) && frameFrom(buffer, x, y, cols);
      if (frame) return frame;
    }
  }
  return undefined;
}

export function contains(box: Box, x: number, y: number): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/** The stretches of a divider in which tmux has drawn nothing but its border. */
export function bareStretches(buffer: IBuffer, seam: Box, frame: Box | undefined): Box[] {
  const axis = seam.width === 1 ? 'height' : 'width';
  const stretches: Box[] = [];
  let current: Box | undefined;
  for (let step = 0; step < seam[axis]; step++) {
    const [x, y] = axis === 'height' ? [seam.x, seam.y + step] : [seam.x + step, seam.y];
    if (!BORDER.test(characterAt(buffer, x, y)) || (frame && contains(frame, x, y))) current = undefined;
    else if (current) current[axis]++;
    else stretches.push((current = { x, y, width: 1, height: 1 }));
  }
  return stretches;
}

/** The keys that choose the item in a row of a menu. Undefined if the row has none that can be chosen. */
export function keysForMenuRow(buffer: IBuffer, frame: Box, row: number): string[] | undefined {
  const cellAt = (y: number, offset: number): ReturnType<IBuffer['getNullCell']> | undefined =>
    buffer.getLine(buffer.baseY + y)?.getCell(frame.x + offset);
  const paperAt = (y: number, offset: number): string =>
    `${cellAt(y, offset)?.getBgColor()} ${cellAt(y, offset)?.isInverse()}`;
  const items = Array.from({ length: frame.height - 2 }, (_, index) => frame.y + 1 + index).filter(
    (y) => UPRIGHT.test(characterAt(buffer, frame.x, y)) && !cellAt(y, 2)?.isDim(),
  );
  if (!items.includes(row)) return undefined;
  const papers = items.map((y) => paperAt(y, 2));
  const isAlone = (paper: string): boolean => papers.indexOf(paper) === papers.lastIndexOf(paper);
  // Of two items each is alone in its colour, and the chosen one differs from the frame as well.
  const chosen = papers.findIndex((paper) => isAlone(paper) && (items.length > 2 || paper !== paperAt(frame.y + 1, 0)));
  const distance = items.indexOf(row) - chosen;
  return [...Array<string>(Math.abs(distance)).fill(distance < 0 ? 'Up' : 'Down'), 'Enter'];
}

/** tmux draws a prompt's cursor as the one cell of its row that is reversed. */
export function hasPromptCursor(buffer: IBuffer, y: number, cols: number): boolean {
  const row = buffer.getLine(buffer.baseY + y);
  return Array.from({ length: cols }, (_, x) => row?.getCell(x)?.isInverse()).filter(Boolean).length === 1;
}
