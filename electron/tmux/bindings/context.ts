import type { Dialog } from '../../../shared/dialogs';
import type { Toast } from '../../../shared/window-api';
import type { Listing } from '../listing';
import type { CommandQueue } from '../queue';
import type { Arguments, Statement } from './syntax';

/** The server and the window, as the native versions of tmux's interactive commands need them. */
export interface Stage {
  connection: number;
  queue: CommandQueue;
  /** The session as it is once all commands so far have run. */
  listing(): Promise<Listing>;
  dialog(dialog: Dialog): Promise<string | null>;
  toast(toast: Toast): void;
  copyMode(pane: number, action?: string[]): Promise<void>;
  redraw(): void;
  /** Resolves with the rest of the first line that starts with `token` and that a background command prints. */
  awaitToken(token: string): Promise<string>;
}

/** One run of a binding or a typed command. */
export interface Run extends Stage {
  /** The key that was pressed, if one was. */
  key: string | undefined;
  /** What the commands printed. */
  output: string[];
  /** The key table that the next key is looked up in. */
  nextTable: string | undefined;
  /** Whether a command ran that can change bindings or the prefix. */
  mayChangeKeys: boolean;
  /** Whether this run has entered copy mode. */
  isCopying: boolean;
  /** Resolves once the window has seen the effects of what was passed on. */
  published: Promise<unknown>;
  execute(statements: Statement[]): Promise<void>;
  /** Lets tmux run a statement itself. */
  passOn(statement: Statement): Promise<void>;
  expand(format: string, target?: string): Promise<string>;
}

export interface NativeCommand {
  aliases: string[];
  /** The letters of the flags that take a value. */
  valued: string;
  run(run: Run, args: Arguments, statement: Statement): Promise<void> | void;
}

export async function showOutput(run: Run, title: string): Promise<void> {
  if (run.output.length > 0) await run.dialog({ kind: 'text', title, lines: run.output.splice(0) });
}

/** A command's `-t`. There is no mouse event for `=` to refer to, so that means the active pane. */
export function targetOf(flags: Arguments['flags']): string | undefined {
  return flags.get('t') === '=' ? undefined : flags.get('t');
}

export function targetFlag(target: string | undefined): string[] {
  return target === undefined ? [] : ['-t', target];
}
