import { setTimeout as delay } from 'node:timers/promises';
import { type IPty, spawn } from 'node-pty';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { GRID, PATIENCE_MS, SETTLE_MS } from './conditions';
import { LAST_BYTE, timeFlood } from './flood';
import { SESSION } from './rig';
import { millisecondsOf } from './statistics';
import { jittered } from './typing';

const ECHO = '%output %0 a';

function attach(tmux: TmuxServer): IPty {
  const args = ['-u', ...tmux.args, '-CC', 'attach', '-t', SESSION];
  return spawn(tmux.binary, args, { ...GRID, env: tmux.home.env, encoding: null });
}

/** The times from a key to the first pane's echo, for a control-mode client that only looks for that. */
export async function timeKeysInControlMode(tmux: TmuxServer, count: number, pauseMs: number): Promise<number[]> {
  const client = attach(tmux);
  let [tail, echoed] = ['', (): void => undefined];
  client.onData((chunk: string | Buffer) => {
    const text = tail + (chunk as Buffer).toString('latin1');
    tail = text.slice(1 - ECHO.length);
    if (text.includes(ECHO)) echoed();
  });
  try {
    await delay(SETTLE_MS);
    const times: number[] = [];
    while (times.length < count) {
      await delay(jittered(pauseMs));
      const echo = new Promise<void>((resolve) => (echoed = resolve));
      client.write('send-keys -t %0 a\n');
      times.push(await millisecondsOf(() => echo));
    }
    return times;
  } finally {
    client.kill();
  }
}

/** Times a flood for a control-mode client on a pty, as Mullion's is, that only hands each chunk to `receive`. */
export async function timeFloodInControlMode(tmux: TmuxServer, receive?: (chunk: Buffer) => void): Promise<number> {
  const client = attach(tmux);
  let seenAt: number | undefined;
  // Without an encoding, node-pty hands over buffers.
  client.onData((chunk: string | Buffer) => {
    if (seenAt !== undefined) return;
    receive?.(chunk as Buffer);
    if (chunk.includes(LAST_BYTE)) seenAt = Date.now();
  });
  try {
    await waitFor('the client to attach', async () => (await tmux.run('list-clients')) !== '');
    return await timeFlood(tmux, () => waitFor('the last line', () => seenAt, PATIENCE_MS));
  } finally {
    client.kill();
  }
}
