import { execFile } from 'node:child_process';
import { homedir } from 'node:os';
import { promisify } from 'node:util';
import type { Destinations } from '../../shared/ipc/main-api';
import type { SessionChoice } from '../../shared/model/connection';
import type { Target } from '../../shared/model/target';
import { unescapeName } from '../../shared/text/tmux-text';
import { CHILD_ENVIRONMENT } from './environment';
import { listSshHosts } from './ssh-hosts';

async function localSessions(tmuxPath: string): Promise<SessionChoice[]> {
  const args = ['-u', 'list-sessions', '-F', '#{session_windows} #{session_name}'];
  try {
    const { stdout } = await promisify(execFile)(tmuxPath, args, { env: CHILD_ENVIRONMENT, timeout: 2000 });
    return [...stdout.matchAll(/^(\d+) (.*)$/gm)].map(([, windows, name = '']) => {
      return { name: unescapeName(name), windows: Number(windows) };
    });
  } catch {
    // No server, or no tmux: either way there are none.
    return [];
  }
}

/** What the connection picker offers. `sshConfig` is the one given with `-F`, if any. */
export async function listDestinations(tmuxPath: string, recent: Target[], sshConfig?: string): Promise<Destinations> {
  return { sessions: await localSessions(tmuxPath), recent, hosts: listSshHosts(sshConfig), sshConfig };
}

/** @param life The server's process id and start time, and the session's id, as in `12@1700000000 $3`. */
export async function runsLocally(
  tmuxPath: string,
  { socket_name, socket_path }: Target,
  life: string,
): Promise<boolean> {
  const socket = socket_path ? ['-S', socket_path] : socket_name ? ['-L', socket_name] : [];
  const listing = promisify(execFile)(
    tmuxPath.replace(/^~(?=\/)/, homedir()),
    [...socket, 'list-sessions', '-F', '#{pid}@#{start_time} #{session_id}'],
    { env: CHILD_ENVIRONMENT, timeout: 2000 },
  );
  return listing.then(
    ({ stdout }) => stdout.split('\n').includes(life),
    () => false,
  );
}
