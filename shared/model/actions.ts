import type { LayoutNode, Leaf } from './layout';
import type { PaneFacts } from './overview';

export interface WindowState {
  id: number;
  width: number;
  height: number;
  /** The tiled panes as they are when nothing is zoomed. */
  layout: LayoutNode;
  index: number;
  name: string;
  active_pane: number;
  zoomed: boolean;
  /** Front-most first. */
  floating: Leaf[];
}

export interface WindowsChanged {
  session_id: number;
  tmux_version: string;
  windows: WindowState[];
}

export interface SessionIdentity {
  session_id: number;
  name: string;
}

/** What the viewer tells the renderer and subscribers. Names and key order are public. */
export type Action =
  | { event: 'enter'; id: 0; data: null }
  | { event: 'exit'; id: 0; data: string }
  | { event: 'windows_changed'; id: 0; data: WindowsChanged }
  | { event: 'pane_output'; id: number; data: Uint8Array }
  | { event: 'layout_change'; id: number; data: LayoutNode }
  | { event: 'window_add' | 'window_close' | 'window_renamed'; id: number; data: string }
  | { event: 'session_changed' | 'session_renamed'; id: 0; data: SessionIdentity }
  | { event: 'attention'; id: number; data: PaneFacts }
  | { event: 'command_finished'; id: number; data: { command: string | null; exit: number | null; seconds: number } };

/** What a subscriber gets who names no events. Newer ones never join these, so old programs see no change. */
export const DEFAULT_EVENTS = [
  'enter',
  'exit',
  'windows_changed',
  'pane_output',
  'layout_change',
  'window_add',
  'window_close',
  'window_renamed',
  'session_changed',
  'session_renamed',
] as const satisfies readonly Action['event'][];

export const EVENT_NAMES = [...DEFAULT_EVENTS, 'attention', 'command_finished'] as const;

export type EventName = (typeof EVENT_NAMES)[number];
