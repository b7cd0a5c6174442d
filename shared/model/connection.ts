import type { OperationKind } from './operations';
import type { SavedSummary } from './saved-session';

export type ConnectionState = 'connecting' | 'attached' | 'reconnecting' | 'closed' | 'shell';

export interface Problem {
  title: string;
  detail: string;
  /** What the button that tries again says. */
  retry?: string;
}

export interface SessionChoice {
  name: string;
  windows: number;
}

/** What a connection needs from the user before it can go on. */
export type Question =
  | { kind: 'secret' | 'text' | 'hostKey'; context: string; prompt: string }
  | { kind: 'session'; sessions: SessionChoice[] };

/** A connection as the window shows it. */
export interface ConnectionInfo {
  id: number;
  kind: 'tmux' | 'shell';
  state: ConnectionState;
  /** The operations that its backend can carry out. */
  abilities: 'all' | OperationKind[];
  /** The ssh destination; null on this computer. */
  host: string | null;
  /** The session asked for, or a shell's title. */
  name: string;
  /** A shell that has become a tmux client has no tab until that detaches. */
  hidden?: boolean;
  problem?: Problem;
  question?: Question;
  /** A saved session that it could bring back. */
  offer?: SavedSummary;
  /** The commands of a restored session that wait at their prompts. */
  waitingCommands?: string[];
  /** What a login that is under way has printed. */
  loginText?: string;
  /** When the next attempt to reconnect starts, in milliseconds since the epoch. */
  retryAt?: number;
  roundTripMs?: number;
  /** The link has stopped answering, but is not yet given up. */
  isSilent?: boolean;
}

export interface TransferInfo {
  id: number;
  title: string;
  /** In bytes. */
  done: number;
  total: number | undefined;
}

/** The tabs of a connection that one desktop window shows. A connection that has no tabs yet is there too. */
export interface PlacedTabs {
  connection: number;
  tabs: number[];
}

/** A plain shell is a connection with this one window and this one pane. */
export const SHELL_ID = 0;
