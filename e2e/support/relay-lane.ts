import type { Socket } from 'node:net';

export interface LinkConditions {
  /** One way, so a round trip takes twice as long. */
  delayMs: number;
  bytesPerSecond: number;
}

interface Packet {
  /** Null is the end of the stream. */
  bytes: Buffer | null;
  dueAt: number;
}

/** Beyond this the sender is held back, as by a full TCP window. */
const WINDOW_BYTES = 256 * 1024;
/** A slow link lets data through in pieces of this much time. */
const PACKET_MS = 10;

/** One direction of one relayed connection. Bytes keep their order however the conditions change. */
export class Lane {
  private readonly packets: Packet[] = [];
  private bytesInFlight = 0;
  private wireFreeAt = 0;
  private isHeld = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly source: Socket,
    private readonly sink: Socket,
    private readonly conditions: LinkConditions,
    private readonly onDelivery: (byteCount: number) => void,
  ) {
    source.on('data', (chunk: Buffer) => this.accept(chunk));
    // A reset is followed by `close`, which is all that the other side needs to learn.
    source.on('error', () => undefined);
    source.on('close', () => this.enqueue(null));
    sink.on('drain', () => this.deliver());
    sink.on('close', () => this.deliver());
  }

  /** While held, nothing gets through: not even the news that the other side has gone. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.deliver();
  }

  cut(): void {
    this.hold(true);
    this.source.destroy();
  }

  private accept(chunk: Buffer): void {
    const packetSize = Math.min(chunk.length, Math.ceil((this.conditions.bytesPerSecond * PACKET_MS) / 1000));
    for (let start = 0; start < chunk.length; start += packetSize) {
      this.enqueue(chunk.subarray(start, start + packetSize));
    }
    if (this.bytesInFlight > WINDOW_BYTES) this.source.pause();
  }

  private enqueue(bytes: Buffer | null): void {
    const { delayMs, bytesPerSecond } = this.conditions;
    const size = bytes?.length ?? 0;
    this.wireFreeAt = Math.max(this.wireFreeAt, performance.now()) + (size * 1000) / bytesPerSecond;
    this.packets.push({ bytes, dueAt: this.wireFreeAt + delayMs });
    this.bytesInFlight += size;
    this.deliver();
  }

  private deliver(): void {
    clearTimeout(this.timer);
    for (let next = this.packets[0]; next && !this.isHeld && !this.sink.writableNeedDrain; next = this.packets[0]) {
      const remainingMs = next.dueAt - performance.now();
      if (remainingMs > 0) {
        this.timer = setTimeout(() => this.deliver(), Math.ceil(remainingMs));
        break;
      }
      this.packets.shift();
      this.hand(next.bytes);
    }
    if (this.bytesInFlight <= WINDOW_BYTES) this.source.resume();
  }

  private hand(bytes: Buffer | null): void {
    this.bytesInFlight -= bytes?.length ?? 0;
    if (!this.sink.writable) return;
    if (bytes === null) return this.sink.destroySoon();
    this.sink.write(bytes);
    this.onDelivery(bytes.length);
  }
}
