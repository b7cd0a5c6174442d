import { setTimeout as delay } from 'node:timers/promises';
import type { ServerIdentity } from '../../tmux/model/listing';
import { requestForwards, type SshLogin } from '../../transport/ssh';
import type { Attachment } from './attachment';

const FORWARD_RETRIES_MS = [0, 300, 1000];

/** Ends the sshd above a process. It is only two or three steps up. */
const endingLogin = (pid: number): string =>
  `pid=${pid}; for step in 1 2 3; do pid=$(ps -o ppid= -p $pid); case $(ps -o comm= -p $pid) in *sshd*) kill $pid; break;; esac; done;`;

/**
 * After a silent loss the host still has the last login. Its client keeps a say in the window's size, and its sshd holds
 * the remote forwards. Resolves to why a forward of the user's ssh config could not be set up again, if so.
 */
export async function takeOverFromLostLogin(
  { viewer, jobs }: Attachment,
  client: ServerIdentity | undefined,
  lost: SshLogin | undefined,
  login: SshLogin | undefined,
): Promise<string | undefined> {
  const clients = client ? await viewer.queue.run([['list-clients', '-F', '#{client_name} #{client_pid}']]) : [];
  if (client && clients.includes(`${client.clientName} ${client.clientPid}`)) {
    const pid = Number(client.clientPid);
    // Detached, it would linger over its dead link.
    await jobs.succeeds(
      `{ ${lost?.isOwn && login?.defersForwards ? endingLogin(pid) : ''} kill -9 ${pid}; } 2>/dev/null`,
    );
  }
  let problem: string | undefined;
  for (const pauseMs of login?.defersForwards ? FORWARD_RETRIES_MS : []) {
    await delay(pauseMs);
    problem = await requestForwards(login!);
    if (problem === undefined || viewer.ending) return undefined;
  }
  return problem;
}
