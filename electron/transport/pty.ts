import { existsSync, readSync } from 'node:fs';
import { homedir } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { spawn, type IPty } from 'node-pty';
import type { GridSize } from '../../shared/model/session';
import { CHILD_ENVIRONMENT } from './environment';
import { PtyWriter } from './pty-writer';

export interface Pty {
  pid: number;
  /** Such as `/dev/pts/3`. */
  device: string;
  /** The name of the program in the foreground. */
  readonly foreground: string;
  write(data: string | Buffer): void;
  resize(size: GridSize, cell?: { width: number; height: number }): void;
  setPaused(paused: boolean): void;
  /** Hangs up. Nothing more is reported. */
  kill(): void;
}

export interface PtyListener {
  data(bytes: Buffer): void;
  exit(code: number): void;
}

/** Without IUTF8, Backspace erases one byte of a character. node-pty sets it only where it decodes the output. */
export const withUtf8Erase = (command: string[]): string[] => [
  ...['/bin/sh', '-c', 'stty iutf8 2>/dev/null; exec "$@"', 'mullion'],
  ...command,
];

const exits = new Set<Promise<void>>();
const EXIT_PATIENCE_MS = 1000;

/** node-pty aborts the process if it reports an exit while Node is shutting down. */
export async function ptysHaveExited(): Promise<void> {
  await Promise.race([Promise.all(exits), delay(EXIT_PATIENCE_MS)]);
}

/** What node-pty has on Unix, and leaves out of its types. */
interface UnixPty extends IPty {
  fd: number;
  ptsName: string;
  on(event: 'end' | 'close', listener: () => void): void;
}

const READ_BYTES = 4096;

/** Node takes a hang-up after a short read for the end, but a pty's reads are always short. The last words would go. */
function readWhatIsLeft(fd: number, deliver: (bytes: Buffer) => void): void {
  for (;;) {
    const bytes = Buffer.alloc(READ_BYTES);
    let length: number;
    try {
      length = readSync(fd, bytes);
    } catch {
      // On Linux, an error is how a pty says that it is empty.
      return;
    }
    if (length === 0) return;
    deliver(bytes.subarray(0, length));
  }
}

export function spawnPty(command: string[], cwd: string, size: GridSize | undefined, listener: PtyListener): Pty {
  const [program, ...args] = command;
  const folder = existsSync(cwd) ? cwd : homedir();
  const child = spawn(program!, args, { ...size, cwd: folder, env: CHILD_ENVIRONMENT, encoding: null }) as UnixPty;
  let isAlive = true;
  const writer = new PtyWriter(child.fd);
  const exit: Promise<void> = new Promise<void>((resolve) => child.onExit(() => resolve())).then(
    () => void exits.delete(exit),
  );
  exits.add(exit);
  // With no encoding the data is bytes, whatever node-pty's types say.
  child.onData((data) => isAlive && listener.data(data as unknown as Buffer));
  child.on('end', () => readWhatIsLeft(child.fd, (bytes) => isAlive && listener.data(bytes)));
  for (const event of ['end', 'close'] as const) child.on(event, () => writer.close());
  child.onExit(({ exitCode, signal }) => {
    writer.close();
    if (!isAlive) return;
    isAlive = false;
    listener.exit(signal ? 128 + signal : exitCode);
  });
  return {
    pid: child.pid,
    device: child.ptsName,
    get foreground() {
      return isAlive ? (child.process ?? '') : '';
    },
    write: (data) => writer.write(Buffer.from(data)),
    resize({ cols, rows }, cell) {
      try {
        if (isAlive) child.resize(cols, rows, cell && { width: cols * cell.width, height: rows * cell.height });
      } catch {
        // The pty closes a moment before the exit is reported.
      }
    },
    setPaused: (paused) => (paused ? child.pause() : child.resume()),
    kill() {
      if (isAlive) child.kill();
      isAlive = false;
      writer.close();
      child.resume();
    },
  };
}
