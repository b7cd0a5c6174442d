import { readFileSync } from 'node:fs';
import { expect, test } from '../support/fixtures';
import { attach, closeConnection, onHost, waitForText } from './steps';

/**
 * Stands around ssh and counts the exchanges of control mode. It holds back what the app sends until both sides have
 * been quiet for a while, so that all that is sent without waiting for an answer counts once. After the first turn,
 * only a pane's pause or capture opens it: what else the app asks meanwhile rides along, and must not be waited for.
 */
const TURNSTILE = `import os, pty, select, sys, tty
child, remote = pty.fork()
if child == 0:
    os.execvp(sys.argv[2], sys.argv[2:])
tty.setraw(0)
held = b''
with open(sys.argv[1], 'wb', buffering=0) as turns:
    while True:
        ready = select.select([0, remote], [], [], 0.4)[0]
        if remote in ready:
            sys.stdout.buffer.write(os.read(remote, 65536))
            sys.stdout.flush()
        if 0 in ready:
            held += os.read(0, 65536)
        if held and not ready and (turns.tell() == 0 or b':pause' in held or b':continue' in held):
            turns.write(held.replace(b'\\n', b' ') + b'\\n')
            os.write(remote, held)
            held = b''
`;

test('attaching takes three round trips, with one pane or with twenty-four', async ({ launch, home, sshd, relay }) => {
  const command = 'echo ready; cat';
  await sshd.tmux.newSession('one', { command });
  await sshd.tmux.newSession('many', { command });
  for (let made = 1; made < 24; made++) {
    const how = made < 12 ? 'split-window' : 'new-window';
    await sshd.tmux.run(how, '-d', '-t', 'many:', command, ';', 'select-layout', '-t', 'many:', 'tiled');
  }
  const ssh = home.write('real-ssh', readFileSync(home.resolve('bin/ssh')), 0o700);
  home.writeScript('bin/ssh', `exec python3 ${home.write('turnstile.py', TURNSTILE)} "$HOME/turns" ${ssh} "$@"`);
  const app = await launch(['--shell']);
  await waitForText(app, 0, /\$$/);

  for (const session of ['one', 'many']) {
    const { connections } = relay.traffic;
    const visible = await sshd.tmux.panes(`${session}:`);
    await attach(app, onHost(sshd, session));
    await Promise.all(visible.map(({ id }) => waitForText(app, id, /ready/)));
    const turns = readFileSync(home.resolve('turns'), 'utf8').split('\n');
    // A pane's snapshot ends by letting its output continue.
    const needed = visible.map(({ id }) => turns.findIndex((turn) => turn.includes(`\\045${id}:continue`)) + 1);
    expect(needed, `the turn in which each pane of “${session}” was captured`).toEqual(visible.map(() => 3));
    expect(relay.traffic.connections, 'logins').toBe(connections + 1);
    await closeConnection(app);
  }
});
