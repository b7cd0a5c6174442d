/** The most pressing last. */
export const ATTENTIONS = ['working', 'done', 'waiting', 'failed'] as const;
export type Attention = (typeof ATTENTIONS)[number];

/** Public: the keys are those of `sessions.list`. What is unknown is null. */
export interface PaneFacts {
  id: number;
  command: string | null;
  cwd: string | null;
  branch: string | null;
  ports: number[];
  progress: number | null;
  attention: Attention | null;
  notice: string | null;
  last_exit: number | null;
}

export interface SessionFacts {
  /** Null for a session that is not open. */
  connection: number | null;
  host: string | null;
  session_id: number;
  name: string;
  windows: { id: number; index: number; name: string; panes: PaneFacts[] }[];
}

/** A tmux server, or a plain shell. */
export interface ServerFacts {
  /** A connection through which it can be reached. */
  via: number;
  host: string | null;
  home: string;
  isShell: boolean;
  isLive: boolean;
  sessions: SessionFacts[];
}

/** A place in any session of a server. */
export interface Whereabouts {
  via: number;
  session: number;
  connection: number | null;
  window?: number;
  pane?: number;
}

/** A pane whose attention is set. */
export interface Need extends Whereabouts {
  window: number;
  pane: number;
  attention: Attention;
  /** In milliseconds since the epoch. */
  since: number;
}

export function mostPressing(attentions: (Attention | null | undefined)[]): Attention | undefined {
  return ATTENTIONS.findLast((attention) => attentions.includes(attention));
}

export const needsUser = (attention: Attention | null): boolean => attention !== null && attention !== 'working';
