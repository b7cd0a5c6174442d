import type { Problem } from '../../shared/model/connection';
import type { Target } from '../../shared/model/target';
import type { Transcript } from './transcript';

export interface Diagnosis extends Problem {
  /** Whether trying again without the user could help. */
  isPassing: boolean;
  lacksTmux?: boolean;
  /** There is nothing to go back to, so trying again makes a new session. */
  sessionIsGone?: boolean;
}

const INSTALL_HINT =
  process.platform === 'darwin' ? '“brew install tmux”' : '“sudo apt install tmux”, or your system’s equivalent';

/** All of ssh's warning about a changed host key. */
const DETAIL_LINES = 14;

const SSH_FAILURES: [RegExp, (host: string) => string, 'passing' | 'lasting'][] = [
  [
    /IDENTIFICATION HAS CHANGED|Host key for .* has changed/,
    (host) => `The host key of ${host} has changed`,
    'lasting',
  ],
  [/Host key verification failed/, (host) => `The host key of ${host} was not accepted`, 'lasting'],
  [
    /Permission denied( \(|, please)|Too many authentication failures/,
    (host) => `Authentication failed on ${host}`,
    'lasting',
  ],
  [/(hostname|username) contains invalid characters/, (host) => `ssh does not accept the name ${host}`, 'lasting'],
  [
    /Could not request local forwarding|Error: remote port forwarding failed/,
    (host) => `A port forward of ${host} failed`,
    'lasting',
  ],
  [/no matching .* found/, (host) => `ssh and ${host} have no method in common`, 'lasting'],
  [/Could not resolve hostname/, (host) => `Unknown host: ${host}`, 'passing'],
  [/Connection refused/, (host) => `${host} refused the connection`, 'passing'],
  [/timed out|No route to host|Network is unreachable/, (host) => `${host} cannot be reached`, 'passing'],
  [/Can't open user config|Bad configuration option|Bad owner/, () => 'The ssh configuration has a problem', 'lasting'],
  [/ssh: (command )?not found|execvp/, () => 'ssh is not installed', 'lasting'],
];

export const DETACHED: Diagnosis = {
  title: 'Detached',
  detail: 'The session keeps running.',
  retry: 'Attach again',
  isPassing: false,
};

const SESSION_GONE: Diagnosis = {
  title: 'The session is gone',
  detail: 'It ended while Mullion was away.',
  retry: 'Start a new session',
  isPassing: false,
  sessionIsGone: true,
};

export const NEW_SERVER: Diagnosis = {
  ...SESSION_GONE,
  detail: 'The tmux server has been restarted, so this is not the one that held it.',
  retry: 'Use the new server',
};

function lackOfTmux(title: string, host: string | undefined): Diagnosis {
  const detail =
    host === undefined
      ? `Install tmux 3.2 or newer with ${INSTALL_HINT}, or point the tmuxPath setting at it.`
      : `Install tmux 3.2 or newer there. If it is installed, it is not on the PATH of a login: add "${host}": "/path/to/tmux" to the remoteTmuxPaths setting.`;
  return { title, detail, retry: 'Try again', isPassing: false, lacksTmux: true };
}

/** @param report The program's version, a slash, and what the server answered. */
function versionMismatch(report: string, host: string | undefined): Diagnosis {
  const [program, answer = ''] = report.split('/');
  const server = /^\d/.test(answer) ? `tmux ${answer}` : 'another version';
  const setting = host === undefined ? 'tmuxPath' : 'remoteTmuxPaths';
  return {
    title: `The tmux server is still running ${server}, and the program is ${program}`,
    detail: `The two cannot work together. To keep the sessions, point the ${setting} setting at the server’s own version of tmux. Or finish the work in them and restart the server.`,
    retry: 'Try again',
    isPassing: false,
  };
}

/** Why an attempt never got as far as a session. `reason` is tmux's own, if it gave one. */
export function diagnoseFailure(transcript: Transcript, target: Target, reason: string): Diagnosis {
  const host = target.ssh;
  const where = host === undefined ? '' : ` on ${host}`;
  const oldVersion = transcript.report('too-old');
  if (transcript.report('no-tmux') !== undefined) return lackOfTmux(`tmux was not found${where}`, host);
  if (oldVersion !== undefined) return lackOfTmux(`${oldVersion}${where} is too old`, host);
  const mismatch = transcript.report('mismatch');
  if (mismatch !== undefined) return versionMismatch(mismatch, host);
  if (transcript.report('gone') !== undefined) return SESSION_GONE;

  const { said } = transcript;
  const detail = [...said.filter((line) => !line.startsWith('@')).slice(-DETAIL_LINES), reason].join('\n').trim();
  const lacksFolder = transcript.report('no-folder') !== undefined;
  if (host === undefined || lacksFolder || transcript.report('sessions') !== undefined) {
    const socket = target.socket_path ?? target.socket_name;
    const cause = lacksFolder ? 'The folder of the socket is missing or not writable.' : detail;
    return {
      title: `tmux could not open the session${where}`,
      detail: [cause, socket && `Socket: ${socket}`].filter(Boolean).join('\n'),
      retry: 'Try again',
      isPassing: false,
    };
  }
  const [, describe, kind] = SSH_FAILURES.find(([pattern]) => said.some((line) => pattern.test(line))) ?? [];
  return {
    title: describe?.(host) ?? `Could not connect to ${host}`,
    detail,
    retry: 'Try again',
    isPassing: kind !== 'lasting',
  };
}

/** Why tmux said `%exit` after an attachment. */
export function diagnoseExit(transcript: Transcript, sessionId: number, reason: string): Diagnosis {
  const remaining = transcript.report('sessions')?.split(' ');
  if (remaining === undefined || remaining.includes(`$${sessionId}`)) {
    return { ...DETACHED, detail: reason || DETACHED.detail };
  }
  if (remaining.some(Boolean)) return { ...SESSION_GONE, title: 'The session has ended', detail: reason };
  const detail = reason || 'It was killed, or its last session ended.';
  return { ...SESSION_GONE, title: 'The tmux server has exited', detail };
}
