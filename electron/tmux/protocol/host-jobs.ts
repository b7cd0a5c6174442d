import { literalFormat, versionAtLeast } from '../../../shared/text/tmux-text';
import { quoteForShell } from '../../../shared/text/shell-quote';
import { unescapeText } from '../keys/syntax';
import { newNonce, TmuxError, type CommandQueue } from './queue';
import { commandLine } from './quote';

/** Shell text that sets `$program` to the running server's own tmux, which need not be on PATH. */
export function findTmuxProgram(serverPid: string): string {
  return (
    `program=/proc/${serverPid}/exe; case $(readlink "$program" 2>/dev/null) in *tmux*) ;; ` +
    `*) program=$(ps -o comm= -p ${serverPid} 2>/dev/null); [ -x "$program" ] || program=tmux;; esac`
  );
}

const PREAMBLE = `${findTmuxProgram('#{pid}')}; socket=#{q:socket_path}; tmux() { "$program" -u -S "$socket" "$@"; }; `;

interface Waiter {
  resolve(succeeded: boolean): void;
  reject(error: Error): void;
}

/**
 * Runs shell commands on the session's host. They run in the background, because tmux would hold back all our later
 * commands until one ends, the keys for a popup that it opens among them.
 */
export class HostJobs {
  private readonly waiters = new Map<string, Waiter>();

  constructor(private readonly queue: CommandQueue) {}

  /** Runs a user's condition as `if-shell` does, formats and all. */
  test(condition: string, target?: string): Promise<boolean> {
    const token = newNonce();
    const report = (result: string): string => commandLine([['display-message', '-p', token + result]]);
    const flags = ['-b', ...(target === undefined ? [] : ['-t', target]), '--'];
    return new Promise((resolve, reject) => {
      this.waiters.set(token, { resolve, reject });
      this.queue.submit([['if-shell', ...flags, condition, report('y'), report('n')]], ({ error }) => {
        if (error !== undefined && this.waiters.delete(token)) reject(new TmuxError(error));
      });
    });
  }

  /** Runs a script of ours, in which `tmux` is a client of this server. */
  succeeds(script: string): Promise<boolean> {
    return this.test(PREAMBLE + literalFormat(script));
  }

  /** As `succeeds`, with what the script printed. A file beside the socket carries that, if there is any. */
  async run(script: string, version: string): Promise<{ failed: boolean; lines: string[] }> {
    const name = newNonce();
    const save = `umask 077; printf '%s\\n%s' "$status" "$printed" >"$socket.${name}"`;
    const wrapped = `printed=$({ ${script}\n} 2>&1); status=$?; [ -z "$printed" ] || { ${save}; false; }`;
    if (await this.succeeds(wrapped)) return { failed: false, lines: [] };

    this.queue.submit([['load-buffer', '-b', name, `#{socket_path}.${name}`]]);
    const reading = this.queue.run([['show-buffer', '-b', name]], 'untrusted');
    this.queue.submit([['delete-buffer', '-b', name]]);
    this.queue.submit([['run-shell', '-b', `rm -f #{q:socket_path}.${name}`]]);
    const [status, ...lines] = await reading;
    return { failed: status !== '0', lines: bufferLines(lines, version) };
  }

  /** Runs tmux commands as a script in the current pane would, on a client of their own that can wait for long. */
  async runAsScript(source: string, pane: number, version: string): Promise<string[]> {
    // tmux takes an argument that ends in a semicolon for the end of a command, hence the space.
    const script = `export TMUX_PANE=%${pane}; tmux if-shell -F 1 ${quoteForShell(`${source} `)}`;
    const { failed, lines } = await this.run(script, version);
    if (failed) throw new TmuxError(lines.join('\n'));
    return lines;
  }

  /** Takes the first line of a block that answers none of our commands. */
  heard(line: string): void {
    const token = line.slice(0, -1);
    this.waiters.get(token)?.resolve(line.endsWith('y'));
    this.waiters.delete(token);
  }

  close(reason: string): void {
    for (const waiter of this.waiters.values()) waiter.reject(new TmuxError(reason));
    this.waiters.clear();
  }
}

/** Before 3.4, `show-buffer` escapes what it prints to a control client. */
export function bufferLines(printed: string[], version: string): string[] {
  return versionAtLeast(version, 3, 4) ? printed : printed.map(unescapeText);
}
