import path from 'node:path';
import type { Home } from './home';
import { runProgram, tmuxBinary } from './programs';
import { waitFor } from './wait';

export interface SessionOptions {
  width?: number;
  height?: number;
  /** A shell command to run in place of the prompt. */
  command?: string;
}

/** Ids are tmux's numbers without the sigil, as on the control socket. */
export interface PaneFacts {
  id: number;
  window: number;
  x: number;
  y: number;
  width: number;
  height: number;
  active: boolean;
  command: string;
}

/** A pane's number, or any tmux target. */
export type PaneTarget = number | string;

const PANE_FORMAT = 'pane_id window_id pane_left pane_top pane_width pane_height pane_active pane_current_command'
  .split(' ')
  .map((name) => `#{${name}}`)
  .join(' ');

function targetFlag(target: PaneTarget | undefined): string[] {
  if (target === undefined) return [];
  return ['-t', typeof target === 'number' ? `%${target}` : target];
}

function parsePane(line: string): PaneFacts {
  const fields = line.split(' ');
  const numberAt = (index: number): number => Number(fields[index]?.replace(/^[%@]/, ''));
  return {
    id: numberAt(0),
    window: numberAt(1),
    x: numberAt(2),
    y: numberAt(3),
    width: numberAt(4),
    height: numberAt(5),
    active: numberAt(6) === 1,
    command: fields.slice(7).join(' '),
  };
}

/** A private tmux server. It starts with its first session, and ends with its `Home` at the latest. */
export class TmuxServer {
  readonly binary = tmuxBinary();
  readonly socketPath: string;
  /** Selects this server, for `mullion` and for `tmux` alike. `-L socketName` does too. */
  readonly args: string[];

  constructor(
    readonly home: Home,
    readonly socketName = 'test',
  ) {
    this.socketPath = path.join(home.tmuxSocketFolder, socketName);
    this.args = ['-S', this.socketPath];
  }

  /** Runs a tmux command. Resolves to its output without the last newline. */
  run(...args: string[]): Promise<string> {
    const { env, path: cwd } = this.home;
    return runProgram(this.binary, ['-u', '-f', this.home.resolve('.tmux.conf'), ...this.args, ...args], { env, cwd });
  }

  /** Resolves to the id of the session's pane, once the prompt shows. */
  async newSession(name = 'main', { width = 80, height = 24, command }: SessionOptions = {}): Promise<number> {
    const size = ['-x', String(width), '-y', String(height)];
    const flags = ['-d', '-s', name, ...size, '-P', '-F', '#{pane_id}'];
    const pane = Number((await this.run('new-session', ...flags, ...(command ? [command] : []))).slice(1));
    // tmux 3.2 ignores the size. Resizing pins it, which must be undone for clients to have a say.
    if ((await this.version()).startsWith('3.2')) {
      const target = targetFlag(pane);
      await this.run('resize-window', ...target, ...size, ';', 'set-option', '-wu', ...target, 'window-size');
    }
    if (!command) await this.waitForLine(pane, '$');
    return pane;
  }

  /** The panes of one window, such as `@1` or `main:`, or else of the whole server. */
  async panes(window?: string): Promise<PaneFacts[]> {
    const listing = await this.run('list-panes', ...(window ? ['-t', window] : ['-a']), '-F', PANE_FORMAT);
    return listing.split('\n').map(parsePane);
  }

  /** A right-trimmed string per row, like `lines` of `pane.read`. With `history`, the scrollback comes first. */
  async capture(pane?: PaneTarget, { history = false } = {}): Promise<string[]> {
    const text = await this.run('capture-pane', '-p', ...(history ? ['-S', '-'] : []), ...targetFlag(pane));
    return text.split('\n').map((row) => row.replace(/ +$/, ''));
  }

  /** Expands a format such as `#{window_name}`. */
  format(template: string, target?: PaneTarget): Promise<string> {
    return this.run('display-message', '-p', ...targetFlag(target), template);
  }

  /** Types a line and Enter into a pane, from outside the app. */
  async typeLine(pane: PaneTarget, line: string): Promise<void> {
    // Even in an argument of its own, a final semicolon separates commands.
    await this.run('send-keys', ...targetFlag(pane), '-l', '--', line.replace(/;$/, '\\;'));
    await this.run('send-keys', ...targetFlag(pane), 'Enter');
  }

  /** Waits for a row of the screen that equals the string, or matches the pattern. */
  async waitForLine(pane: PaneTarget, wanted: string | RegExp): Promise<void> {
    await waitFor(`the line ${String(wanted)} in tmux's pane ${pane}`, async () => {
      const rows = await this.capture(pane);
      return rows.some((row) => (typeof wanted === 'string' ? row === wanted : wanted.test(row)));
    });
  }

  /** Such as `3.3a`. */
  async version(): Promise<string> {
    return (await this.run('-V')).replace(/^tmux /, '');
  }

  /** Resolves once a new server can start on the same socket. */
  async kill(): Promise<void> {
    const answer = (): Promise<string> => this.run('kill-server').catch((error: Error) => error.message);
    await waitFor('tmux to exit', async () => /no server running|error connecting/.test(await answer()));
  }
}
