import type { Action } from '../../shared/model/actions';
import type { Channel } from '../../shared/ipc/channel';
import type { ConnectionInfo } from '../../shared/model/connection';
import type { GridSize, PaneDemand, PaneSignal, SessionView } from '../../shared/model/session';
import type { Settings } from '../../shared/settings/settings';
import type { WindowApi } from '../../shared/ipc/window-api';
import type { PaneOutput } from '../tmux/mirror/pane-mirror';

export interface ThemeColors {
  foreground: string;
  background: string;
}

/** The rest of the app, as a connection sees it. */
export interface SessionContext {
  window: Pick<Channel<WindowApi>, 'tell' | 'ask'>;
  settings(): Settings;
  size(): GridSize | undefined;
  /** How often a flood is drawn. */
  frameMs(): number;
  colors(): ThemeColors | undefined;
  hasSubscriber(connection: number, pane: number): boolean;
  action(connection: number, action: Action): void;
  output(connection: number, pane: number, output: PaneOutput): void;
  discardPending(connection: number, pane: number): number;
  signal(connection: number, pane: number, signal: PaneSignal): void;
  /** A connection's `link` has changed. */
  changed(): void;
}

/** A tmux session or a plain shell, whatever state its link is in. */
export interface Backend {
  readonly info: ConnectionInfo;
  /** The last known state. It outlives the link, so that panes stay on screen while offline. */
  readonly view: SessionView | undefined;
  demand: PaneDemand;
  /** Tells a new window everything. */
  replay(): void;
  setDemand(demand: PaneDemand): void;
  /** The size, the colours, the settings or the subscribers have changed. */
  audienceChanged(): void;
  /** Starts the output of these panes for a new subscriber. */
  snapshotFor(panes: number[]): Promise<unknown>;
  parsed(pane: number, byteCount: number): void;
  send(pane: number, bytes: Uint8Array): Promise<unknown>;
  paste(pane: number, text: string): Promise<unknown>;
  /** The programs, other than shells at their prompt, that closing these panes would end. */
  runningPrograms(panes: number[]): Promise<string[]>;
  /** Ends the link. A tmux session keeps running. */
  dispose(): void;
}

export class NotAttachedError extends Error {}

const SHELLS = /^-?(sh|ash|dash|bash|zsh|fish|ksh|mksh|csh|tcsh|nu|elvish|xonsh|pwsh)$/;

export function isShell(program: string): boolean {
  return SHELLS.test(program.slice(program.lastIndexOf('/') + 1));
}
