import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import type { Figure, Measure, Reading } from '../measure';
import { GRID, PATIENCE_MS, SCROLLBACK, SETTLE_MS } from '../rig/conditions';
import { type Rig, SESSION } from '../rig/rig';
import { interleave, median } from '../rig/statistics';
import { clearPrompt, timeToUsable } from '../rig/typing';

const COMMANDS_AT_A_TIME = 50;
/** Listing a thousand panes is work for the server that is filling them. */
const LISTING_PAUSE_MS = 500;

/** The lines are short because tmux must hold ten million of them. */
const history = (): string =>
  Array.from(
    { length: SCROLLBACK + GRID.rows },
    (_, index) => `\x1b[${31 + (index % 6)}m${index}\x1b[0m lines of history\n`,
  ).join('');

async function runAll(tmux: TmuxServer, commands: string[][]): Promise<void> {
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
  const newWindow = ['new-window', '-d', '-t', `${SESSION}:`, 'sh', '-c', 'read _; exec cat "$0" -', file];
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

function withPanes<Result>(rig: Rig, paneCount: number, work: (tmux: TmuxServer) => Promise<Result>): Promise<Result> {
  return rig.withTmux(async (tmux) => {
    await fill(tmux, paneCount);
    return work(tmux);
  });
}

async function takeTurn(rig: Rig, tmux: TmuxServer): Promise<Record<'ms' | 'MB', number>> {
  await clearPrompt(tmux);
  return rig.withMullion(tmux, async (window) => {
    const ms = await timeToUsable(window);
    await delay(SETTLE_MS);
    return { ms, MB: window.megabytes() };
  });
}

export const panes: Measure = {
  name: 'panes',
  async run({ rig, rounds }) {
    const turns = await withPanes(rig, 1, (one) =>
      withPanes(rig, 100, (hundred) =>
        withPanes(rig, 1000, (thousand) =>
          interleave(rounds, {
            '1 pane': () => takeTurn(rig, one),
            '100 panes': () => takeTurn(rig, hundred),
            '1,000 panes': () => takeTurn(rig, thousand),
          }),
        ),
      ),
    );
    type Label = keyof typeof turns;
    const figure = (unit: 'ms' | 'MB', more: Label, fewer: Label, bound: number): Figure => {
      const reading = (label: Label): Reading => ({ label, value: median(turns[label].map((turn) => turn[unit])) });
      const title = unit === 'ms' ? 'First tab usable' : 'Memory';
      return { title, unit, ours: reading(more), against: reading(fewer), target: ['≤', bound] };
    };
    return [
      figure('ms', '100 panes', '1 pane', 1.3),
      figure('MB', '100 panes', '1 pane', 1.5),
      figure('ms', '1,000 panes', '100 panes', 10),
      figure('MB', '1,000 panes', '100 panes', 10),
    ];
  },
};
