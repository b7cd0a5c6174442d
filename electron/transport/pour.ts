import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, ftruncateSync, writeFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { CHILD_ENVIRONMENT } from './environment';

/** An open file that is to grow to `size`. */
export interface Sink {
  fd: number;
  size: number;
  grown(size: number): void;
}

const PROGRESS_MS = 100;

/**
 * Has another process write the rest of a child's output to a file, and resolves to whether that made it whole.
 * Electron takes about 0.1 ms to wake for each read, which would make it the slowest part of a fast link.
 */
export async function pour(output: Readable, sink: Sink, signal: AbortSignal): Promise<boolean> {
  const { fd, size } = sink;
  const written = (): number => Math.min(fstatSync(fd).size, size);
  const alreadyRead = output.read() as Buffer | null;
  if (alreadyRead) writeFileSync(fd, alreadyRead);
  if (written() < size && !output.destroyed) {
    // `head -c` would stop by itself at the size, but its small buffer makes it a fifth slower.
    const writer = spawn('cat', [], { stdio: [output, fd, 'pipe'], env: CHILD_ENVIRONMENT, signal });
    output.destroy();
    const timer = setInterval(() => (written() < size ? sink.grown(written()) : writer.kill()), PROGRESS_MS);
    const [said] = await Promise.all([text(writer.stderr!), once(writer, 'close')]).finally(() => clearInterval(timer));
    if (writer.exitCode !== 0 && written() < size)
      throw new Error(said.trim().split(': ').at(-1) || 'The file could not be written');
  }
  // The original may have grown since its size was read.
  ftruncateSync(fd, written());
  sink.grown(written());
  return written() === size;
}
