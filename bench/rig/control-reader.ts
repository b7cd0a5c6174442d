import { spawn } from 'node-pty';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { GRID, PATIENCE_MS } from './conditions';
import { LAST_BYTE, timeFlood } from './flood';
import { SESSION } from './rig';

/** Times a flood for a control-mode client on a pty, as Mullion's is, that only hands each chunk to `receive`. */
export async function timeFloodInControlMode(tmux: TmuxServer, receive?: (chunk: Buffer) => void): Promise<number> {
  const args = ['-u', ...tmux.args, '-CC', 'attach', '-t', SESSION];
  const client = spawn(tmux.binary, args, { ...GRID, env: tmux.home.env, encoding: null });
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
