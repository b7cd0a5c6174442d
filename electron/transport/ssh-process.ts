import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, rmSync } from 'node:fs';
import { spawnPty, type Pty, type PtyListener } from './pty';
import { privatePath } from './ssh';

const READ_MS = { login: 40, later: 1000 };

/**
 * Runs ssh on a pty, with its standard error in a pipe of its own. On the pty, a word about a refused forward would
 * land in the middle of tmux's output.
 */
export function spawnSsh(
  command: string[],
  cwd: string,
  listener: PtyListener & { said(bytes: Buffer): void; isLoggedIn(): boolean },
): Pty {
  const path = privatePath();
  execFileSync('mkfifo', ['-m', '600', path]);
  let pipe: number | undefined = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
  const buffer = Buffer.alloc(64 * 1024);
  let timer: NodeJS.Timeout | undefined;
  const read = (): void => {
    let length = 0;
    try {
      if (pipe !== undefined) length = readSync(pipe, buffer);
    } catch {
      // An empty pipe says so with an error.
    }
    if (length > 0) listener.said(Buffer.from(buffer.subarray(0, length)));
  };
  const readSoon = (): void => {
    timer = setTimeout(
      () => {
        readSoon();
        read();
      },
      READ_MS[listener.isLoggedIn() ? 'later' : 'login'],
    );
  };
  const close = (): void => {
    clearTimeout(timer);
    if (pipe !== undefined) closeSync(pipe);
    pipe = undefined;
    rmSync(path, { force: true });
  };
  const pty = spawnPty(['/bin/sh', '-c', 'exec 2>"$0"; rm -f "$0"; exec "$@"', path, ...command], cwd, undefined, {
    data(bytes) {
      // A banner must come before the prompt that follows it.
      if (!listener.isLoggedIn()) read();
      listener.data(bytes);
    },
    exit(code) {
      read();
      close();
      listener.exit(code);
    },
  });
  readSoon();
  return {
    ...pty,
    kill() {
      pty.kill();
      close();
    },
  };
}
