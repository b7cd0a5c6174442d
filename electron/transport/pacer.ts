import { setTimeout as delay } from 'node:timers/promises';

export const BLOCK_BYTES = 16 * 1024;
const MOST_BYTES = 16 * 1024 * 1024;
/** A link may take this much longer than twice its own round trip. */
const SLACK_MS = 40;
const LEAST_TURN_MS = 5;
/** ssh is no faster, so pinging more often would only cost time. */
const MOST_BYTES_PER_MS = 600_000;

/**
 * Keeps a transfer from filling the link's queue, where keys would wait behind it. Each portion is followed by a ping
 * on the same link. Portions grow while the pings stay quick, and only two are ever unanswered.
 */
export class Pacer {
  private portion = BLOCK_BYTES;
  private quickestMs = Infinity;
  private turnedAt = -Infinity;
  private lastPing: Promise<void> | undefined;

  constructor(private readonly ping: () => Promise<unknown>) {}

  /** Resolves to how many bytes may go now. */
  async next(): Promise<number> {
    const [earlier, latest] = [this.lastPing, this.measure()];
    latest.catch(() => undefined);
    this.lastPing = latest;
    const leftMs = this.turnedAt + Math.max(LEAST_TURN_MS, this.portion / MOST_BYTES_PER_MS) - performance.now();
    await Promise.all([earlier ?? latest, leftMs > 0 && delay(leftMs)]);
    this.turnedAt = performance.now();
    return Math.ceil(this.portion / BLOCK_BYTES) * BLOCK_BYTES;
  }

  private async measure(): Promise<void> {
    const sentAt = performance.now();
    await this.ping();
    const tookMs = performance.now() - sentAt;
    this.quickestMs = Math.min(this.quickestMs, tookMs);
    const load = (tookMs - this.quickestMs) / (this.quickestMs + SLACK_MS);
    // Over a long link the pings tell of an earlier portion, so a steep rise would overshoot.
    const rise = this.quickestMs < SLACK_MS / 2 ? 1.5 : 1.2;
    const growth = load < 0.25 ? rise : load < 0.6 ? 1.03 : 0.7;
    this.portion = Math.min(Math.max(this.portion * growth, BLOCK_BYTES), MOST_BYTES);
  }
}
