import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, writeFileSync } from 'node:fs';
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
  const missing = (): number => size - fstatSync(fd).size;
  const report = (): void => sink.grown(size - missing());
  const alreadyRead = output.read() as Buffer | null;
  if (alreadyRead) writeFileSync(fd, alreadyRead.subarray(0, missing()));
  const timer = setInterval(report, PROGRESS_MS);
  try {
    if (missing() > 0 && !output.destroyed) {
      const args = ['-c', String(missing())];
      const writer = spawn('head', args, { stdio: [output, fd, 'pipe'], env: CHILD_ENVIRONMENT, signal });
      output.destroy();
      const [said] = await Promise.all([text(writer.stderr!), once(writer, 'close')]);
      if (writer.exitCode !== 0) throw new Error(said.trim().split(': ').at(-1) || 'The file could not be written');
    }
    report();
    return missing() <= 0;
  } finally {
    clearInterval(timer);
  }
}
