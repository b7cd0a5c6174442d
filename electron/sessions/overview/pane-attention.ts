import { ATTENTIONS, needsUser, type Attention } from '../../../shared/model/overview';
import type { PaneSignal } from '../../../shared/model/session';
import type { CensusRow } from '../../tmux/model/census';
import { isShell } from '../backend';

/** A command that lasts this long is worth a word when it ends. */
const LONG_COMMAND_MS = 10_000;

/** What follows from a piece of news, beyond the pane's new state. */
export interface Outcome {
  /** For a desktop notification. */
  alert?: string;
  finished?: { command: string | null; exit: number | null; seconds: number };
}

/** Whether one pane needs the user, from all that is heard of it. */
export class PaneAttention {
  attention: Attention | null = null;
  since = 0;
  notice: string | null = null;
  progress: number | null = null;
  lastExit: number | null = null;
  private showsProgress = false;
  /** By the shell's own marks. */
  private marked: { command: string; at: number } | undefined;
  private markedEndAt = -Infinity;
  /** By tmux's word, which is only heard now and then. */
  private polled: { command: string; at: number } | undefined;
  private row: CensusRow | undefined;

  /** Returns whether there was anything to clear. */
  look(): boolean {
    const wasNeeded = needsUser(this.attention);
    if (wasNeeded) this.attention = null;
    return wasNeeded;
  }

  hear(signal: PaneSignal, now: number): Outcome {
    switch (signal.kind) {
      case 'notification':
        this.notice = [signal.title, signal.body].filter(Boolean).join(': ');
        return this.set('waiting', now);
      case 'bell':
        return needsUser(this.attention) ? {} : this.set('waiting', now);
      case 'progress':
        return this.hearProgress(signal, now);
      case 'command-started':
        this.marked = { command: signal.command, at: now };
        return {};
      case 'command-ended':
        return this.endMarked(signal.exit, now);
      default:
        return {};
    }
  }

  /** @param pauseMs How long ago the last row may be from. */
  see(row: CensusRow, isOpen: boolean, now: number, pauseMs: number): Outcome {
    const { row: before, polled } = this;
    this.row = row;
    let outcome: Outcome = {};
    const isRunning = row.exit === null && !isShell(row.command);
    this.polled = isRunning ? (polled ?? { command: row.command, at: now }) : undefined;
    if (row.exit !== null) this.lastExit = row.exit;
    if (
      polled &&
      !isRunning &&
      this.markedEndAt < polled.at - pauseMs &&
      now - polled.at >= LONG_COMMAND_MS - pauseMs
    ) {
      outcome = this.endLong(polled.command, row.exit, now);
    }
    // An open session's bells are heard as they ring.
    if (row.hasRung && !before?.hasRung && !isOpen) this.set('waiting', now);
    if (row.notice !== (before?.notice ?? '')) this.notice = row.notice || null;
    if (row.state !== (before?.state ?? '')) {
      const state = ATTENTIONS.find((name) => name === row.state.trim().toLowerCase()) ?? null;
      if (state || this.attention === before?.state) outcome = this.set(state, now, row.notice || state || '');
    }
    return before ? outcome : {};
  }

  /** The option has been removed, so setting the same value again is news. */
  forgetOption(): void {
    this.row &&= { ...this.row, state: '' };
  }

  get hasStaleOption(): boolean {
    return this.attention === null && /^(waiting|done|failed)$/.test(this.row?.state ?? '');
  }

  private hearProgress({ state, percent }: PaneSignal & { kind: 'progress' }, now: number): Outcome {
    const wasShown = this.showsProgress;
    this.showsProgress = state !== 'off';
    this.progress = percent;
    if (state !== 'off') return this.set(state === 'on' ? 'working' : 'failed', now);
    return wasShown && this.attention === 'working' ? this.set('done', now) : {};
  }

  private endMarked(exit: number | null, now: number): Outcome {
    const { marked } = this;
    if (!marked) return {};
    this.marked = undefined;
    this.markedEndAt = now;
    this.lastExit = exit;
    // A program that is interrupted does not take its progress back.
    if (this.showsProgress) this.hearProgress({ kind: 'progress', state: 'off', percent: null }, now);
    const command = marked.command || this.polled?.command || null;
    const finished = { command, exit, seconds: Math.round(now - marked.at) / 1000 };
    return { finished, ...(now - marked.at >= LONG_COMMAND_MS && this.endLong(command ?? 'A command', exit, now)) };
  }

  private endLong(command: string, exit: number | null, now: number): Outcome {
    return exit
      ? this.set('failed', now, `${command} failed with status ${exit}`)
      : this.set('done', now, `${command} has finished`);
  }

  private set(attention: Attention | null, now: number, alert?: string): Outcome {
    if (attention !== this.attention) this.since = now;
    this.attention = attention;
    return needsUser(attention) ? { alert } : {};
  }
}
