import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { quoteForShell } from '../../shared/text/shell-quote';
import { errorMessage } from '../../shared/text/text';
import { CHILD_ENVIRONMENT } from './environment';
import { pour, type Sink } from './pour';
import { channelArguments, type SshLogin } from './ssh';

export interface HostJob {
  /** POSIX shell. It gets all names as arguments. */
  script: string;
  args: string[];
  input: AsyncIterable<Uint8Array>;
  signal: AbortSignal;
  /** Once this is set, the rest of the output may go straight to that file instead of being yielded. */
  sink?: Sink;
}

/** A way to run scripts on a pane's host. */
export interface HostShell {
  /** Yields what the script prints. Throws with the script's own last words if it fails. */
  run(job: HostJob): AsyncIterable<Buffer>;
  /** One round trip on the link that keys take, if the job shares that link. */
  ping?: () => Promise<unknown>;
}

/** Start-up files may print first, so a script's own output follows a mark. */
const MAX_NOISE_BYTES = 1024 * 1024;

async function* runProgram(program: string, args: string[], mark: string, job: HostJob): AsyncGenerator<Buffer> {
  const { input, signal } = job;
  const child = spawn(program, args, { env: CHILD_ENVIRONMENT, signal, detached: true });
  let [said, inputError]: [string, unknown] = ['', undefined];
  child.stderr.on('data', (bytes: Buffer) => (said = (said + bytes.toString()).slice(-1000)));
  const exit = new Promise<number | null>((resolve) => child.on('error', () => resolve(null)).on('close', resolve));
  // A script that has all it needs, or has failed, stops reading. Its own status says which.
  pipeline(input, child.stdin).catch(
    (error: NodeJS.ErrnoException) => (inputError = /EPIPE|ERR_STREAM/.test(error.code ?? '') ? undefined : error),
  );
  signal.addEventListener('abort', () => [child.stdin, child.stdout].forEach((stream) => stream.destroy()));
  try {
    let noise: Buffer | undefined = Buffer.alloc(0);
    for await (const bytes of child.stdout as AsyncIterable<Buffer>) {
      if (noise) {
        noise = Buffer.concat([noise, bytes]).subarray(-MAX_NOISE_BYTES);
        const at: number = noise.indexOf(mark);
        if (at < 0) continue;
        yield noise.subarray(at + mark.length);
        noise = undefined;
      } else yield bytes;
      if (!job.sink) continue;
      if (await pour(child.stdout, job.sink, signal)) return;
      break;
    }
    const code = await exit;
    if (code === 255) throw new Error('The link to the host was lost');
    if (code !== 0)
      throw new Error(
        inputError ? errorMessage(inputError) : said.trim().split('\n').at(-1) || 'The host gave no reason',
      );
  } finally {
    child.stdin.destroy();
    child.kill();
  }
}

/** A job's script with its arguments, as one text for sh. */
export const scriptText = ({ script, args }: HostJob): string =>
  `set -- ${args.map(quoteForShell).join(' ')}\n${script}`;

export const LOCAL_SHELL: HostShell = { run: (job) => runProgram('/bin/sh', ['-c', scriptText(job)], '', job) };

export function sshShell(login: SshLogin, ping: () => Promise<unknown>): HostShell {
  return {
    ping,
    run(job) {
      const mark = randomUUID();
      // tcsh cannot take a newline in a word, so the login shell sees one line, which printf unpacks.
      const packed = `printf ${mark}\n${scriptText(job)}`.replace(/[\\\n]/g, (character) =>
        character === '\n' ? '\\n' : '\\\\',
      );
      const command = `exec /bin/sh -c 'eval "$(printf %b "$0")"' ${quoteForShell(packed)}`;
      return runProgram('ssh', [...channelArguments(login, '-T'), command], mark, job);
    },
  };
}
