import type { IBuffer } from '@xterm/xterm';
import type { CopyReport } from '../../shared/model/stand-in';
import { rowText } from '../terminal/buffer-text';
import type { CopyPlace } from './engine';

/** tmux reads the top row with its position indicator in it, which takes up to this much. */
const INDICATOR_LENGTH = 48;

const withoutBlanks = (text: string): string => text.replace(/\s/g, '');

/** tmux's copy mode works on the pane as it was when the mode began. This finds its rows in our buffer, which went on. */
export class Alignment {
  /** The rows of history that the pane had then. */
  private historySize: number | undefined;

  /** @param origin The row of our buffer that was then the top of the screen. */
  constructor(public origin: number) {}

  /** Undefined if our buffer does not have the text that tmux's cursor is on. */
  place(report: CopyReport, buffer: IBuffer): CopyPlace | undefined {
    const { scroll, cursor, selection, rectangle, search } = report;
    const hasIndicator = cursor.y === 0 && report.cursorLine.endsWith(']');
    const cursorLine = hasIndicator ? report.cursorLine.slice(0, -INDICATOR_LENGTH) : report.cursorLine;
    // Some versions stop reading the line at its first wide character.
    const fits = (origin: number): boolean =>
      origin >= scroll &&
      withoutBlanks(rowText(buffer, origin - scroll + cursor.y)).startsWith(withoutBlanks(cursorLine));
    // A resize or `refresh-from-pane` gives the mode a new copy.
    const origin = [this.origin, buffer.baseY].find(fits);
    if (origin === undefined) return undefined;
    if (origin !== this.origin) this.historySize = undefined;
    this.origin = origin;

    const historySize = (this.historySize = this.historySizeFrom(report, buffer));
    const inBuffer = ({ x, y }: CopyReport['cursor']): CopyReport['cursor'] => ({ x, y: origin + y - historySize });
    return {
      top: origin - scroll,
      cursor: { x: cursor.x, y: origin - scroll + cursor.y },
      selection: selection && { start: inBuffer(selection.start), end: inBuffer(selection.end) },
      rectangle,
      search,
    };
  }

  /** No format has it. It follows from the output since, or more surely from an end of the selection that is at the cursor. */
  private historySizeFrom({ historySize, scroll, cursor, selection }: CopyReport, { baseY }: IBuffer): number {
    const known = this.historySize ?? historySize - (baseY - this.origin);
    const ends = selection ? [selection.end, selection.start].filter(({ x }) => x === cursor.x) : [];
    const implied = ends.map(({ y }) => y - cursor.y + scroll);
    return implied.includes(known) ? known : (implied[0] ?? known);
  }
}
