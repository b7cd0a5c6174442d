import type { IBufferLine, Terminal } from '@xterm/xterm';
import { PLACEHOLDER } from '../../shared/model/pictures';
import { fontSize } from '../state/appearance';
import { isEndless, shapeOf } from './cell-shapes';

/** Fonts draw these one by one, at widths that xterm.js measures and corrects. All others may join, reorder or overflow. */
const PLAIN = /^[\0-\u024f\u0370-\u0482\u3041-\u3096\u30a1-\u30fa\u4e00-\u9fff\uac00-\ud7a3]*$/;
const ASCII = /^[\0-\x7f]*$/;

const styles = new Map<string, string>();

function shapeStyle(character: string, width: number, height: number): string {
  const light = Math.max(1, Math.round((fontSize.peek() * devicePixelRatio) / 14));
  const key = [character, width, height, light, devicePixelRatio].join();
  const known = styles.get(key);
  if (known !== undefined) return known;
  const shape = shapeOf(character, width, height, light);
  if (!shape) return '';
  const px = (pixels: number): string => `${pixels / devicePixelRatio}px`;
  let style = 'background:currentColor;';
  if ('svg' in shape) {
    style += `mask:url("data:image/svg+xml,${encodeURIComponent(shape.svg)}") 0 0/100% 100%;`;
  } else {
    const fill = `linear-gradient(color-mix(in srgb,currentColor ${shape.opacity * 100}%,transparent) 0 0)`;
    const layers = shape.rectangles.map(
      ([x, y, across, down]) => `${fill} ${px(x)} ${px(y)}/${px(across)} ${px(down)} no-repeat`,
    );
    style = `background:${layers.join() || 'none'};`;
  }
  styles.set(key, (style += '-webkit-text-fill-color:transparent;'));
  return style;
}

function areOnePiece(left: string, right: string): boolean {
  if (PLAIN.test(right)) return PLAIN.test(left);
  return right.startsWith(PLACEHOLDER) ? left.startsWith(PLACEHOLDER) : left === right && isEndless(right);
}

/** Gives every span of a row, and every character that a font might move, exactly the width of its cells. */
function alignRow(row: HTMLElement, line: IBufferLine, cols: number): void {
  const cellPixels = (parseFloat(row.style.width) * devicePixelRatio) / cols;
  const height = Math.round(parseFloat(row.style.height) * devicePixelRatio);
  const pixels = (from: number, to: number): number => Math.round(to * cellPixels) - Math.round(from * cellPixels);
  let x = 0;
  for (const span of row.children as HTMLCollectionOf<HTMLElement>) {
    const text = span.textContent ?? '';
    const pieces: { text: string; first: string; from: number; to: number }[] = [];
    const start = x;
    for (let at = 0; at < text.length;) {
      const cell = line.getCell(x);
      const held = cell?.getChars() ?? '';
      const first = held !== '' && text.startsWith(held, at) ? held : text[at]!;
      const [last, to] = [pieces.at(-1), x + (cell?.getWidth() || 1)];
      if (last && areOnePiece(last.first, first)) Object.assign(last, { text: last.text + first, to });
      else pieces.push({ text: first, first, from: x, to });
      at += first.length;
      x = to;
    }
    span.style.width = `${pixels(start, x) / devicePixelRatio}px`;
    if (PLAIN.test(text)) continue;
    span.replaceChildren(
      ...pieces.map(({ text: part, first, from, to }) => {
        const piece = document.createElement('i');
        const looks = PLAIN.test(first) ? '' : `letter-spacing:0;${shapeStyle(first, pixels(from, to), height)}`;
        piece.style.cssText = `${looks}width:${pixels(from, to) / devicePixelRatio}px`;
        // No font has a picture's placeholders, and the search for one that does is slow.
        piece.textContent = first.startsWith(PLACEHOLDER) ? '' : part;
        return piece;
      }),
    );
  }
}

/** Opens a terminal. xterm.js's DOM renderer lets fonts shape whole runs of text, so its rows are corrected as it makes them. */
export function openOnGrid(terminal: Terminal, host: HTMLElement): void {
  const observer = new MutationObserver((records) => {
    const { active } = terminal.buffer;
    for (const row of new Set(records.map(({ target }) => target as HTMLElement))) {
      const rows = row.parentElement;
      if (!rows?.classList.contains('xterm-rows') || ASCII.test(row.textContent ?? '')) continue;
      const line = active.getLine(active.viewportY + [...rows.children].indexOf(row));
      if (line) alignRow(row, line, terminal.cols);
    }
    observer.takeRecords();
  });
  terminal.open(host);
  observer.observe(host, { childList: true, subtree: true });
}
