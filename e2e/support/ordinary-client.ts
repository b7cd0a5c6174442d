import { spawn, type IPty } from 'node-pty';
import type { TmuxServer } from './tmux-server';
import { waitFor } from './wait';

/** `tmux attach` in a terminal of its own. It ends with the server. */
export async function attachOrdinaryClient(tmux: TmuxServer, session: string, cols = 80, rows = 24): Promise<IPty> {
  const client = spawn(tmux.binary, ['-u', ...tmux.args, 'attach', '-t', session], {
    name: 'xterm-256color',
    cols,
    rows,
    env: tmux.home.env,
  });
  await waitFor('the client to attach', async () =>
    (await tmux.run('list-clients', '-F', '#{client_pid}')).split('\n').includes(String(client.pid)),
  );
  return client;
}
