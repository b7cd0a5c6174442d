import type { ConnectionInfo } from '../../shared/model/connection';
import type { Operation } from '../../shared/model/operations';
import type { PaneDemand, SessionView } from '../../shared/model/session';
import type { HostShell } from '../transport/host-shell';
import type { PortForwards } from '../transport/port-forwards';

/** A tmux session or a plain shell, whatever state its link is in. */
export interface Backend {
  readonly info: ConnectionInfo;
  /** The last known state. It outlives the link, so that panes stay on screen while offline. */
  readonly view: SessionView | undefined;
  demand: PaneDemand;
  /** Says again what a new page cannot learn from `info` and `view`. */
  replay(): void;
  /** Resolves once its effects have been emitted. Throws for one that `info.abilities` lacks. */
  perform(operation: Operation): Promise<unknown>;
  setDemand(demand: PaneDemand): void;
  /** The size, the colours, the settings or the subscribers have changed. */
  audienceChanged(): void;
  /** Starts the output of these panes for a new subscriber. */
  snapshotFor(panes: number[]): Promise<unknown>;
  parsed(pane: number, byteCount: number): void;
  send(pane: number, bytes: Uint8Array): Promise<unknown>;
  /** Answers a question of the pane's program. Nothing is broadcast, and an answer that cannot be sent is dropped. */
  answerPane(pane: number, text: string): void;
  paste(pane: number, text: string): Promise<unknown>;
  /** The programs, other than shells at their prompt, that closing these panes would end. */
  runningPrograms(panes: number[]): Promise<string[]>;
  /** Throws while there is no link. */
  hostShell(): HostShell;
  folderOf(pane: number): Promise<string>;
  /** Undefined on this computer. Throws where ports cannot be forwarded. */
  portForwards(): PortForwards | undefined;
  /** Runs a POSIX shell script on its host, and resolves to what that printed. */
  runScript(script: string): Promise<string[]>;
  /** Ends the link. A tmux session keeps running. */
  dispose(): void;
}

export const NEEDS_TMUX = 'This needs a tmux session, and this tab is a plain shell';

export class NotAttachedError extends Error {}

const SHELLS = /^-?(sh|ash|dash|bash|zsh|fish|ksh|mksh|csh|tcsh|nu|elvish|xonsh|pwsh)$/;

export function isShell(program: string): boolean {
  return SHELLS.test(program.slice(program.lastIndexOf('/') + 1));
}
