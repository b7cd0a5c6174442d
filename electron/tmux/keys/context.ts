import type { Dialog } from '../../../shared/model/dialogs';
import { quoteForShell } from '../../../shared/text/shell-quote';
import { errorMessage } from '../../../shared/text/text';
import { literalFormat, versionAtLeast } from '../../../shared/text/tmux-text';
import { cropToCells, joinRuleOf } from '../../../shared/text/widths';
import type { Toast } from '../../../shared/ipc/window-api';
import type { HostJobs } from '../protocol/host-jobs';
import type { Listing } from '../model/listing';
import type { CommandQueue } from '../protocol/queue';
import type { Arguments, Statement } from './syntax';
import type { Vocabulary } from './vocabulary';

/** The server and the window, as the native versions of tmux's interactive commands need them. */
export interface Stage {
  connection: number;
  queue: CommandQueue;
  jobs: HostJobs;
  vocabulary: Vocabulary;
  /** Whether a stand-in may be attached, to show what only tmux can draw. */
  mayDraw: boolean;
  /** The session as it is once all commands so far have run. */
  listing(): Promise<Listing>;
  /** The session as it was last listed. */
  lastListing(): Listing | undefined;
  dialog(dialog: Dialog): Promise<string | null>;
  toast(toast: Toast): void;
  pressInCopyMode(pane: number, keys: string[]): Promise<void>;
  redraw(): void;
  /** Waits for a job that may ask things of our client. With `asStandIn`, it finds an ordinary client in our place. */
  attend<Result>(job: () => Promise<Result>, asStandIn: boolean): Promise<Result>;
}

/** One run of a binding or a typed command. */
export interface Run extends Stage {
  /** The key that was pressed, if one was. */
  key: string | undefined;
  /** What the commands printed. */
  output: string[];
  /** Whether a command ran that can change bindings, the prefix or the key table. */
  mayChangeKeys: boolean;
  /** Resolves once the window has seen the effects of what was passed on. */
  published: Promise<unknown>;
  execute(statements: Statement[]): Promise<void>;
  /** Lets tmux run a statement itself. */
  passOn(statement: Statement): Promise<void>;
  expand(format: string, target?: string): Promise<string>;
}

export interface NativeCommand {
  /** The letters of the flags that take a value. */
  valued: string;
  run(run: Run, args: Arguments, statement: Statement): Promise<void> | void;
}

const MAX_OUTPUT = { lines: 10_000, lineLength: 2000 };
/** A shell's command line has a limit. */
const CHARACTERS_PER_COMMAND = 16_000;

/** tmux 3.3 cuts a job's long lines short in view mode, where every other version wraps them. */
function fittedToViewMode(run: Run, lines: string[]): string[] {
  const { version = '', windows = [], details } = run.lastListing() ?? {};
  const active = windows.find(({ id }) => id === details?.activeWindow)?.active_pane;
  const width = details?.panes.find(({ id }) => id === active)?.width;
  if (!width || !versionAtLeast(version, 3, 3) || versionAtLeast(version, 3, 4)) return lines;
  return lines.flatMap((line) => {
    const rows: string[] = [];
    let rest = line.slice(0, MAX_OUTPUT.lineLength);
    do {
      rows.push(cropToCells(rest, Math.max(width, 2), joinRuleOf(version)) || rest);
      rest = rest.slice(rows.at(-1)!.length);
    } while (rest !== '');
    return rows;
  });
}

/** As in tmux, the current pane shows it in view mode. */
export async function showOutput(run: Run, title: string): Promise<void> {
  const lines = run.output.splice(0);
  if (lines.length === 0) return;
  if (!run.mayDraw) return void (await run.dialog({ kind: 'text', title, lines }));
  const pieces = [''];
  for (const line of fittedToViewMode(run, lines.slice(0, MAX_OUTPUT.lines))) {
    if (pieces.at(-1)!.length > CHARACTERS_PER_COMMAND) pieces.push('');
    pieces[pieces.length - 1] += `${line.slice(0, MAX_OUTPUT.lineLength).replaceAll('\0', '')}\n`;
  }
  const printing = pieces.map((text) => ['run-shell', '-t', ':', literalFormat(`printf %s ${quoteForShell(text)}`)]);
  await Promise.all([run.queue.run(printing, 'nested'), run.listing()]);
}

/** With `-b`, the commands after this one do not wait for it. */
export async function unlessInBackground(
  run: Run,
  flags: Arguments['flags'],
  work: () => Promise<void>,
): Promise<void> {
  if (!flags.has('b')) return work();
  work()
    .then(() => showOutput(run, 'Output'))
    .catch((error: unknown) => run.queue.isClosed || run.toast({ level: 'error', text: errorMessage(error) }));
}

/** A command's `-t`. There is no mouse event for `=` to refer to, so that means the active pane. */
export function targetOf(flags: Arguments['flags']): string | undefined {
  return flags.get('t') === '=' ? undefined : flags.get('t');
}

export function targetFlag(target: string | undefined): string[] {
  return target === undefined ? [] : ['-t', target];
}
