import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { GRID, PATIENCE_MS, SCROLLBACK } from './conditions';
import { type Rig, SESSION } from './rig';

const COMMANDS_AT_A_TIME = 50;
/** Listing a thousand panes is work for the server that is filling them. */
const LISTING_PAUSE_MS = 500;

/** The lines are short because tmux must hold ten million of them. */
const history = (): string =>
  Array.from(
    { length: SCROLLBACK + GRID.rows },
    (_, index) => `\x1b[${31 + (index % 6)}m${index}\x1b[0m lines of history\n`,
  ).join('');

export async function runAll(tmux: TmuxServer, commands: string[][]): Promise<void> {
  for (let start = 0; start < commands.length; start += COMMANDS_AT_A_TIME) {
    await tmux.run(...commands.slice(start, start + COMMANDS_AT_A_TIME).flatMap((command) => [...command, ';']));
  }
}

async function fill(tmux: TmuxServer, paneCount: number): Promise<void> {
  const file = tmux.home.write('history', history());
  const isFull = async (): Promise<boolean> => {
    await delay(LISTING_PAUSE_MS);
    const sizes = await tmux.run('list-panes', '-a', '-F', '#{history_size}');
    return sizes.split('\n').every((size) => Number(size) >= SCROLLBACK);
  };
  const others = Array.from({ length: paneCount - 1 }, (_, index) => `%${index + 1}`);
  // The panes wait until all exist, because a server that is full of history is slow to fork.
  const newWindow = [
    'new-window',
    '-d',
    '-t',
    `${SESSION}:`,
    'sh',
    '-c',
    'read _; cat "$0"; echo "$TMUX_PANE"; exec cat',
    file,
  ];
  await runAll(
    tmux,
    others.map(() => newWindow),
  );
  await runAll(
    tmux,
    others.map((pane) => ['send-keys', '-t', pane, 'Enter']),
  );
  await tmux.typeLine(0, `cat ${file}`);
  await waitFor(`the history of ${paneCount} panes`, isFull, PATIENCE_MS);
}

/** A server with this many windows, whose panes have a full history. Each but the first ends in a row with its id. */
export function withPanes<Result>(
  rig: Rig,
  paneCount: number,
  work: (tmux: TmuxServer) => Promise<Result>,
): Promise<Result> {
  return rig.withTmux(async (tmux) => {
    await fill(tmux, paneCount);
    return work(tmux);
  });
}
