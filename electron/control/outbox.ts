import type { Socket } from 'node:net';
import { GrowingWriter } from '../../shared/byte-writer';

/**
 * What is on its way to one client. The socket gets one write at a time and the rest gathers here, where small
 * messages cost no more than their bytes and can still be thrown away whole.
 */
export class Outbox {
  private readonly waiting = new GrowingWriter();
  private bytesInFlight = 0;

  constructor(
    private readonly socket: Socket,
    private readonly onProgress: () => void,
  ) {}

  get backlog(): number {
    return this.bytesInFlight + this.waiting.length;
  }

  /** The message must not change afterwards. */
  send(message: Uint8Array): void {
    if (!this.socket.writable) return;
    if (this.bytesInFlight > 0) this.waiting.write(message);
    else this.write(message);
  }

  /** Forgets the messages that have not started to go out. */
  discard(): void {
    this.waiting.reset();
  }

  /** Sends what is left, then the end of the stream. */
  end(): void {
    if (this.socket.writable) this.socket.end(this.waiting.take());
  }

  private write(bytes: Uint8Array): void {
    this.bytesInFlight = bytes.length;
    this.socket.write(bytes, () => {
      this.bytesInFlight = 0;
      if (this.waiting.length > 0) this.send(this.waiting.take());
      this.onProgress();
    });
  }
}
