import { CONTROL_MODE_ENTRY, partialMarkerLength } from '../../tmux/protocol/protocol';
import { newNonce } from '../../tmux/protocol/queue';

export interface TakeoverListener {
  /** Ordinary output. */
  show(bytes: Buffer): void;
  write(text: string): void;
  /** Whether the shell itself has the terminal, in which case no tmux client can. */
  shellIsInFront(): boolean;
  /** A live tmux client has the terminal. These are its first bytes; all later ones are its too. */
  confirmed(opening: Buffer): void;
}

/** A command that exits at once, or a `cat`, is over by then, and gets no probe. */
const PROBE_DELAY_MS = 100;
const PATIENCE_MS = 3000;
const MAX_HELD_BYTES = 4 * 1024 * 1024;
const KILL_LINE = '\x15';
/** Ctrl-A and Ctrl-K. */
const KILL_LINE_IN_EDITOR = '\x01\x0b';
const EMPTY: Buffer = Buffer.alloc(0);

/**
 * What ssh has not read when it dies goes to the shell. So each line ends in Ctrl-U, inside what tmux takes for a
 * comment: a shell erases the line before it gets to the newline. If ssh restores line mode in the middle of a line,
 * the kernel uses up the Ctrl-U on the second half alone. Keys that only the shell's editor knows erase the first.
 * A shell without such keys is left with a stray `)` or `;;`, and runs no part of a line that has a syntax error.
 */
export function harmlessToShell(commands: string): string {
  return commands.replace(/(?<=[^\n])\n/g, ` ;; #${KILL_LINE} )${KILL_LINE_IN_EDITOR}\n`);
}

/**
 * Watches a shell's output for `tmux -CC`. Any file can hold its opening, so nothing is believed until a probe is
 * answered. The probe is a random word and Ctrl-U: tmux reports an unknown command, while a shell sees an empty line.
 */
export class TakeoverDetector {
  private heldMarker = EMPTY;
  /** What has come since an opening, as Latin-1. */
  private held: string | undefined;
  private probe: string | undefined;
  private timers: NodeJS.Timeout[] = [];

  constructor(private readonly listener: TakeoverListener) {}

  push(chunk: Buffer): void {
    if (this.held !== undefined) return this.examine(this.held + chunk.toString('latin1'));
    const bytes = this.heldMarker.length > 0 ? Buffer.concat([this.heldMarker, chunk]) : chunk;
    const found = bytes.indexOf(CONTROL_MODE_ENTRY);
    const end = found >= 0 ? found : bytes.length - partialMarkerLength(bytes, CONTROL_MODE_ENTRY);
    this.heldMarker = found >= 0 ? EMPTY : bytes.subarray(end);
    if (end > 0) this.listener.show(bytes.subarray(0, end));
    if (found < 0) return;
    this.timers = [setTimeout(() => this.giveUp(), PATIENCE_MS)];
    this.examine(bytes.toString('latin1', found + CONTROL_MODE_ENTRY.length));
  }

  /** Shows what was held back as the ordinary output that it turned out to be. */
  giveUp(): void {
    const held = this.held ?? '';
    this.reset();
    const shown = held.replace(/^%(begin|end|error|exit)\b.*\r*\n/gm, '').replaceAll(CONTROL_MODE_ENTRY.toString(), '');
    if (shown !== '') this.listener.show(Buffer.from(shown, 'latin1'));
  }

  private examine(held: string): void {
    this.held = held;
    const attached = /^%session-changed .*\r*\n/m.exec(held)?.[0];
    const answer = this.probe && new RegExp(`^parse error: .*${this.probe}.*\\r*\\n%error .*\\r*\\n`, 'm').exec(held);
    if (attached && answer) {
      this.reset();
      const opening = attached + held.slice(answer.index + answer[0].length);
      return this.listener.confirmed(Buffer.concat([CONTROL_MODE_ENTRY, Buffer.from(opening, 'latin1')]));
    }
    if (/^[^%]/.test(held) || /^%exit\b.*\r*\n/m.test(held) || held.length > MAX_HELD_BYTES) return this.giveUp();
    if (attached && this.timers.length === 1) this.timers.push(setTimeout(() => this.sendProbe(), PROBE_DELAY_MS));
  }

  private sendProbe(): void {
    // Over ssh the shell cannot be seen, but its prompt can: tmux leaves no plain line open.
    const endsInPrompt = /\n(?!%[a-z]|%$)[^\n]+$/.test(this.held ?? '');
    if (endsInPrompt || this.listener.shellIsInFront()) return this.giveUp();
    this.probe = newNonce();
    this.listener.write(`${this.probe}${KILL_LINE}\n`);
  }

  private reset(): void {
    for (const timer of this.timers.splice(0)) clearTimeout(timer);
    this.held = undefined;
    this.probe = undefined;
  }
}
