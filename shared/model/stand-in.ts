import type { GridSize } from './session';

/**
 * The stand-in is an ordinary tmux client that Mullion attaches for a moment, to have tmux draw what it draws for no
 * control client. Its screen is the window's grid of cells, with the status line's rows above or below.
 */
export interface StandInScreen extends GridSize {
  statusRows: number;
  statusOnTop: boolean;
}

export interface StandInView {
  /** Undefined while it starts. */
  screen?: StandInScreen;
  /** An overlay is a popup, a menu or pane numbers. */
  shows: 'panes' | 'overlay' | 'prompt';
  /** Until it does, keys wait. */
  takesKeys: boolean;
}

/** What tmux says of a pane in copy mode. The cursor's row counts from the top of the view, others from the history's. */
export interface CopyReport {
  historySize: number;
  /** How many rows the view is scrolled back. */
  scroll: number;
  cursor: { x: number; y: number };
  cursorLine: string;
  selection?: { start: { x: number; y: number }; end: { x: number; y: number } };
  rectangle: boolean;
  /** What is searched for, while its matches are marked. */
  search?: string;
}
