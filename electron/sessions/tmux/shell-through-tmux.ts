import { buffer } from 'node:stream/consumers';
import { quoteForShell } from '../../../shared/text/shell-quote';
import type { HostJobs } from '../../tmux/protocol/host-jobs';
import { newNonce, type CommandQueue } from '../../tmux/protocol/queue';
import { scriptText, type HostShell } from '../../transport/host-shell';
import { limited } from '../../transport/upload';

/** All of it passes through tmux's memory, and keys wait behind it. */
const MAX_BYTES = 8 * 1024 * 1024;
const CHARACTERS_PER_COMMAND = 16 * 1024;
const TOO_LARGE = 'Under a typed “tmux -CC”, files of up to 8 MiB can be copied. For more, open the host with Connect.';

/** Runs scripts where Mullion does not own the ssh. Their input and output go through tmux's buffers, as base64. */
export function shellThroughTmux(queue: CommandQueue, jobs: HostJobs, version: string): HostShell {
  return {
    async *run(job) {
      const input = await buffer(limited(job.input, MAX_BYTES, TOO_LARGE));
      const text = `${input.toString('base64')}\n`;
      const name = newNonce();
      try {
        for (let at = 0; at < text.length; at += CHARACTERS_PER_COMMAND) {
          job.signal.throwIfAborted();
          await queue.run([['set-buffer', '-a', '-b', name, '--', text.slice(at, at + CHARACTERS_PER_COMMAND)]]);
        }
        const script =
          `out="$socket.${name}"; (umask 077; : >"$out"); ` +
          `{ tmux save-buffer -b ${name} - | base64 -d | sh -c ${quoteForShell(scriptText(job))} 2>&3 || echo '!' >&3; } 3>"$out" | ` +
          `head -c ${MAX_BYTES + 1024} | base64; echo; echo =; tail -n 2 "$out"; rm -f "$out"`;
        const { lines } = await jobs.run(script, version);
        const end = lines.lastIndexOf('=');
        const output = Buffer.from(lines.slice(0, end).join(''), 'base64');
        if (output.length >= MAX_BYTES + 1024) throw new Error(TOO_LARGE);
        const said = lines.slice(end + 1).filter(Boolean);
        if (said.pop() === '!') throw new Error(said[0] ?? 'The host gave no reason');
        yield output;
      } finally {
        queue.submit([['delete-buffer', '-b', name]], () => undefined);
      }
    },
  };
}
