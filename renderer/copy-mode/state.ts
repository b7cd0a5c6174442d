import type { Pattern } from '../../shared/text/pattern';
import { scrollToRow } from '../terminal/quirks';
import { clamp, Grid, type CopyTerminal, type Direction, type ModeKeys, type Position } from './grid';
import type { Jump } from './motions';
import { selectedRegion, type Region, type Selection } from './selection';

/** What copy mode remembers between keys. */
export class CopyState {
  grid: Grid;
  cursor: Position;
  /** The first row in view. */
  top: number;
  /** The column that a run of vertical moves returns to after a short row. */
  goalColumn: number | undefined;
  selection: Selection | undefined;
  rectangle = false;
  mark: Position | undefined;
  lastJump: Jump | undefined;
  lastSearch: { pattern: Pattern; direction: Direction } | undefined;
  marksMatches = true;
  showsPosition = true;
  /** Shown instead of the position until the next action. */
  message: string | undefined;

  constructor(
    readonly terminal: CopyTerminal,
    readonly modeKeys: ModeKeys,
  ) {
    const { cursorX, cursorY, baseY, viewportY } = terminal.buffer.active;
    this.grid = new Grid(terminal);
    this.top = viewportY;
    this.cursor = { x: cursorX, y: baseY + cursorY };
    this.refresh();
  }

  get lastTop(): number {
    return this.terminal.buffer.active.baseY;
  }

  get bottom(): number {
    return this.top + this.terminal.rows - 1;
  }

  /** While a block is selected the cursor may leave the text, so that the block can be wider than its last row. */
  get selectsBlock(): boolean {
    return this.rectangle && this.selection?.wholeLines === false;
  }

  region(grid: Grid): Region | undefined {
    return this.selection && selectedRegion(grid, this.selection, this.cursor, this.rectangle, this.modeKeys);
  }

  /** Catches up with output, resizes and the mouse wheel. The wheel takes the cursor along, but never a selection. */
  refresh(): void {
    this.grid = new Grid(this.terminal);
    this.top = this.terminal.buffer.active.viewportY;
    this.place({ x: this.cursor.x, y: this.selection ? this.cursor.y : clamp(this.cursor.y, this.top, this.bottom) });
  }

  moveTo(position: Position): void {
    this.goalColumn = undefined;
    this.place(position);
  }

  moveToRow(y: number): void {
    this.goalColumn ??= this.cursor.x;
    this.place({ x: this.selectsBlock ? this.cursor.x : this.goalColumn, y });
  }

  /** Moves the view, and the cursor only as far as it must to stay in it. */
  scrollTo(top: number): void {
    this.top = clamp(top, 0, this.lastTop);
    const y = clamp(this.cursor.y, this.top, this.bottom);
    if (y !== this.cursor.y) this.moveToRow(y);
  }

  /** Scrolls the terminal so that the cursor is in view. */
  reveal(): void {
    this.top = clamp(this.top, this.cursor.y - this.terminal.rows + 1, this.cursor.y);
    if (this.top !== this.terminal.buffer.active.viewportY) scrollToRow(this.terminal, this.top);
  }

  private place({ x, y }: Position): void {
    const row = clamp(y, 0, this.grid.lastRow);
    this.cursor = this.selectsBlock ? { x: clamp(x, 0, this.grid.cols), y: row } : this.grid.snap({ x, y: row });
  }
}
