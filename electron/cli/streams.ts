import { once } from 'node:events';
import type { Writable } from 'node:stream';

/** The standard streams, passed around so that commands can be tested in process. */
export interface Streams {
  stdin: AsyncIterable<Uint8Array>;
  stdout: Writable & { isTTY?: boolean };
  stderr: Writable;
}

/** Waits while the reader is behind, so that a long stream never gathers in memory. */
export async function writeOut(output: Writable, data: Uint8Array | string): Promise<void> {
  if (data.length > 0 && !output.write(data)) await once(output, 'drain');
}
