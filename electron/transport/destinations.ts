import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { SessionChoice } from '../../shared/model/connection';
import type { Destinations } from '../../shared/ipc/main-api';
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
