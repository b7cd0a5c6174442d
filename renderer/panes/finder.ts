import { signal } from '@preact/signals';
import type { IDisposable, Terminal } from '@xterm/xterm';
import { Pattern } from '../../shared/text/pattern';
import { Grid, type RowRange } from '../copy-mode/grid';
import { matchesInLine } from '../copy-mode/search';
import { regionRanges, type Region } from '../copy-mode/selection';
import { scrollToRow } from '../terminal/quirks';

const MAX_MATCHES = 1000;
const REFRESH_MS = 200;

/** The matches of the find bar in one terminal. */
export class Finder {
  readonly summary = signal('');
  /** The cells to mark, counted from the top of the view. */
  readonly marks = signal<(RowRange & { isCurrent: boolean })[]>([]);
  private pattern: Pattern | undefined;
  /** The newest first. */
  private matches: Region[] = [];
  private current = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners: IDisposable[];

  constructor(private readonly xterm: Terminal) {
    const refreshSoon = (): void => void (this.timer ??= setTimeout(() => this.refresh(), REFRESH_MS));
    this.listeners = [xterm.onWriteParsed(refreshSoon), xterm.onResize(refreshSoon), xterm.onRender(() => this.mark())];
  }

  /** The newest output is at the bottom, so a search starts there. */
  find(query: string, options: { isExpression: boolean; ignoreCase: boolean }): void {
    this.xterm.clearSelection();
    this.summary.value = '';
    this.pattern = undefined;
    this.current = 0;
    try {
      if (query !== '') this.pattern = new Pattern(query, options);
    } catch {
      this.summary.value = 'Bad pattern';
    }
    this.refresh();
    this.step(0);
  }

  /** 1 goes to an older match, and -1 to a newer one. */
  step(count: number): void {
    const { xterm, matches } = this;
    if (matches.length === 0) return;
    this.current = (this.current + count + matches.length) % matches.length;
    const { start, end } = matches[this.current]!;
    const top = xterm.buffer.active.viewportY;
    if (start.y < top || start.y >= top + xterm.rows) scrollToRow(xterm, Math.max(0, start.y - (xterm.rows >> 1)));
    xterm.select(start.x, start.y, (end.y - start.y) * xterm.cols + end.x - start.x);
    this.describe();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const listener of this.listeners) listener.dispose();
  }

  private refresh(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { pattern } = this;
    const grid = new Grid(this.xterm);
    this.matches = [];
    for (let y = grid.lastRow; pattern && !pattern.gaveUp && y >= 0 && this.matches.length < MAX_MATCHES; y--) {
      y = grid.lineStart(y).y;
      this.matches.push(...matchesInLine(grid, y, pattern).slice(-MAX_MATCHES).reverse());
    }
    this.current = Math.max(0, Math.min(this.current, this.matches.length - 1));
    this.describe();
  }

  private describe(): void {
    this.mark();
    if (!this.pattern) return;
    const { length } = this.matches;
    const position = `${length - this.current} of ${length}${length >= MAX_MATCHES ? '+' : ''}`;
    this.summary.value = this.pattern.gaveUp ? 'Too slow' : length === 0 ? 'No matches' : position;
  }

  private mark(): void {
    const grid = new Grid(this.xterm);
    const top = this.xterm.buffer.active.viewportY;
    this.marks.value = this.matches.flatMap((match, index) =>
      regionRanges(grid, match, top, top + this.xterm.rows - 1).map((range) => {
        return { ...range, y: range.y - top, isCurrent: index === this.current };
      }),
    );
  }
}
