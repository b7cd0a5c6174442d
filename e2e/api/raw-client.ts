import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { waitFor } from '../support/wait';

/** A client that sends and keeps text exactly as it is. */
export class RawClient {
  readonly lines: string[] = [];

  private constructor(readonly socket: Socket) {
    createInterface({ input: socket })
      .on('line', (line) => this.lines.push(line))
      // The app may hang up on a refused request, or quit, while this end is still writing.
      .on('error', () => undefined);
  }

  static async connect(socketPath: string): Promise<RawClient> {
    const socket = connect(socketPath);
    await once(socket, 'connect');
    return new RawClient(socket);
  }

  /** Writes the text in pieces of `chunkSize` bytes, and resolves to the next `count` lines, parsed. */
  async exchange(text: string, { count = 1, chunkSize = Infinity } = {}): Promise<unknown[]> {
    const [bytes, first] = [Buffer.from(text), this.lines.length];
    for (let at = 0; at < bytes.length; at += chunkSize) {
      await new Promise((resolve) => this.socket.write(bytes.subarray(at, at + chunkSize), () => setTimeout(resolve)));
    }
    await waitFor(`${count} replies`, () => this.lines.length >= first + count);
    return this.lines.slice(first, first + count).map((line): unknown => JSON.parse(line));
  }

  /** The last line before the app closed the connection. */
  async lastWords(): Promise<unknown> {
    await waitFor('the app to close the connection', () => this.socket.readableEnded);
    return JSON.parse(this.lines.at(-1) ?? 'null');
  }
}
