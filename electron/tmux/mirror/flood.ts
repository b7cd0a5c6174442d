import type { Capture } from './capture';

export interface FloodLimits {
  scrollback: number;
  historyLimit: number;
  remote: boolean;
}

export const BURST_BYTES = 256 * 1024;
/** Output this fast, in bytes a millisecond, can go on for ever without counting as a flood. */
const STEADY_RATE = { local: 512, remote: 96 };
/** A burst with few line ends is cut short once it is this large for each line of scrollback. */
const BYTES_PER_LINE = 512;
const CALM = { frames: 4, ms: 120 };

/** Tells a flood from an ordinary burst. */
export class BurstMeter {
  private level = 0;
  private lines = 0;
  private lastAt = 0;

  reset(): void {
    this.level = 0;
    this.lines = 0;
  }

  /** Returns whether the pane should be paused and sampled. */
  add(bytes: number, lines: number, now: number, { scrollback, historyLimit, remote }: FloodLimits): boolean {
    this.level -= (now - this.lastAt) * STEADY_RATE[remote ? 'remote' : 'local'];
    this.lastAt = now;
    if (this.level <= 0) this.reset();
    this.level += bytes;
    this.lines += lines;
    if (this.level < BURST_BYTES) return false;
    // Pausing loses nothing while tmux's history can refill the scrollback. Otherwise a burst that fits must stream.
    return historyLimit * 0.9 >= scrollback || this.lines > scrollback || this.level > scrollback * BYTES_PER_LINE;
  }
}

/** Judges from successive frames, since a paused pane sends no output to count, when a flood is over. */
export class CalmWatch {
  private previous: Capture | undefined;
  private calmFrames = 0;
  private busyAt = 0;

  add(frame: Capture, now: number): { changed: boolean; calm: boolean } {
    const { previous } = this;
    this.previous = frame;
    if (!previous) {
      this.busyAt = now;
      return { changed: true, calm: false };
    }

    const scrolled = Number(frame.state.history_size) - Number(previous.state.history_size);
    const changedRows = frame.rows.filter((row, y) => row.text !== previous.rows[y]?.text).length;
    const half = frame.rows.length / 2;
    const isSlow = scrolled === 0 ? changedRows <= Math.max(half, 1) : scrolled > 0 && scrolled <= half;
    this.calmFrames = isSlow ? this.calmFrames + 1 : 0;
    if (!isSlow) this.busyAt = now;
    const moved = frame.state.cursor_x !== previous.state.cursor_x || frame.state.cursor_y !== previous.state.cursor_y;
    return { changed: changedRows > 0 || moved, calm: this.calmFrames >= CALM.frames && now - this.busyAt >= CALM.ms };
  }
}
