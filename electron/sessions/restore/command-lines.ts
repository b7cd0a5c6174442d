import { quoteForShell } from '../../../shared/text/shell-quote';
import { isShell } from '../backend';
import type { TmuxBackend } from '../tmux/tmux-backend';

/** As the layout format allows. */
const MAX_COMMAND_LENGTH = 4000;

/** Prints each pane's first process and its foreground job. Only /proc tells where one argument ends and the next begins. */
const listing = (pids: number[]): string => String.raw`
ps -A -ww -o pid= -o ppid= -o pgid= -o tpgid= -o args= | awk -v panes=' ${pids.join(' ')} ' '
  index(panes, " " $1 " ") || (index(panes, " " $2 " ") && $3 == $4 && $3 != $2)' |
while read -r pid parent _ _ args; do
  printf '%s %s ' "$pid" "$parent"
  { od -An -v -tx1 -N ${MAX_COMMAND_LENGTH} "/proc/$pid/cmdline" | tr -d ' \n'; } 2>/dev/null
  printf ' %s\n' "$args"
done`;

/** A word as a person would type it. A control character is spelled out, since typing one would act at once. */
function typedWord(word: string): string {
  if (/^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word)) return word;
  if (!/\p{Cc}/u.test(word)) return quoteForShell(word);
  return `$'${word.replace(/[\p{Cc}'\\]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}

export function parseCommandLines(lines: string[], pids: number[]): Map<number, string> {
  const processes = lines.map((line) => {
    const [pid, parent, hex = '', ...shown] = line.split(' ');
    const exact = Buffer.from(hex, 'hex').toString().replace(/\0+$/, '').split('\0');
    // Some programs write their whole title over their arguments.
    const words = exact.length > 1 || /^\S+$/.test(exact[0]!) ? exact : shown;
    return { pid: Number(pid), parent: Number(parent), words, isWhole: hex.length < 2 * MAX_COMMAND_LENGTH };
  });
  return new Map(
    pids.map((pid) => {
      const first = processes.find((process) => process.pid === pid);
      const [program = 'sh', flag, script = ''] = first?.words ?? [];
      const isAtWork = first !== undefined && (!isShell(program) || /^[^-]/.test(flag ?? '-'));
      const job = isAtWork ? [first] : processes.filter(({ parent }) => parent === pid);
      const line = job.map(({ words }) => words.map(typedWord).join(' ')).join(' | ') || (flag === '-c' ? script : '');
      return [
        pid,
        job.every(({ isWhole }) => isWhole) && line.length <= MAX_COMMAND_LENGTH && !/\p{Cc}/u.test(line) ? line : '',
      ];
    }),
  );
}

/** By each pane's process: the command line that runs in it, or nothing at a prompt. */
export async function commandLines(backend: TmuxBackend, pids: number[]): Promise<Map<number, string>> {
  return parseCommandLines(await backend.runScript(listing(pids)), pids);
}
