import { OutputBatch, type OutputChunk } from '../../shared/output-batch';
import type { PaneAddress } from '../../shared/ipc/window-api';

interface Burst extends PaneAddress {
  held: Uint8Array[];
  /** Since the pane was last still. */
  bytes: number;
  lastAt: number;
}

/** A pane's output waits only once it has just sent this much, so an echo never does, in that pane or another. */
const BUSY_BYTES = 16 * 1024;
const STILL_MS = 20;
const MOST = { bytes: 2 * 1024 * 1024, ms: 200 };

/** Gathers heavy output into one piece a pane. The page draws once for each, and so has more time to parse. */
export class OutputGatherer {
  private readonly bursts = new Map<string, Burst>();
  private readonly batch = new OutputBatch();
  private heldBytes = 0;
  private heldSince = 0;

  /** Returns whether what is held should go now. */
  add({ connection, pane, bytes }: OutputChunk, now: number): boolean {
    const key = `${connection}:${pane}`;
    const burst = this.bursts.get(key) ?? { connection, pane, held: [], bytes: 0, lastAt: now };
    this.bursts.set(key, burst);
    burst.bytes = (now - burst.lastAt < STILL_MS ? burst.bytes : 0) + bytes.length;
    burst.lastAt = now;
    burst.held.push(bytes);
    if (this.heldBytes === 0) this.heldSince = now;
    this.heldBytes += bytes.length;
    return burst.bytes < BUSY_BYTES || this.heldBytes > MOST.bytes || now - this.heldSince > MOST.ms;
  }

  /** Forgets what is held for a pane, and returns how many bytes that was. */
  discard({ connection, pane }: PaneAddress): number {
    const held = this.bursts.get(`${connection}:${pane}`)?.held.splice(0) ?? [];
    const byteCount = held.reduce((sum, bytes) => sum + bytes.length, 0);
    this.heldBytes -= byteCount;
    return byteCount;
  }

  take(now: number): Uint8Array | undefined {
    for (const [key, { connection, pane, held, lastAt }] of this.bursts) {
      if (held.length > 0) this.batch.add({ connection, pane, bytes: Buffer.concat(held.splice(0)) });
      if (now - lastAt > STILL_MS) this.bursts.delete(key);
    }
    this.heldBytes = 0;
    return this.batch.size > 0 ? this.batch.take() : undefined;
  }
}
