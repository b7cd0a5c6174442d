import { writeSync } from 'node:fs';

const RETRY_MS = 2;

/**
 * Writes to a non-blocking descriptor, in order. node-pty's own writer takes each key through a thread pool, and spins
 * while the program does not read.
 */
export class PtyWriter {
  private readonly waiting: Buffer[] = [];
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private readonly fd: number) {}

  write(bytes: Buffer): void {
    if (this.isClosed || bytes.length === 0) return;
    this.waiting.push(bytes);
    if (!this.timer) this.drain();
  }

  /** Call this as soon as the descriptor closes: its number may then go to another file. */
  close(): void {
    this.isClosed = true;
    this.waiting.length = 0;
    clearTimeout(this.timer);
  }

  private drain(): void {
    this.timer = undefined;
    try {
      for (let bytes = this.waiting[0]; bytes; bytes = this.waiting[0]) {
        const written = writeSync(this.fd, bytes);
        if (written === bytes.length) this.waiting.shift();
        else this.waiting[0] = bytes.subarray(written);
      }
    } catch (error) {
      // Any other error means that the program has gone, which its exit reports.
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') this.timer = setTimeout(() => this.drain(), RETRY_MS);
      else this.close();
    }
  }
}
