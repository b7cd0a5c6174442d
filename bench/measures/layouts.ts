import type { ControlClient } from '../../e2e/support/control-client';
import type { Measure } from '../measure';
import type { ElectronWindow } from '../rig/electron-window';
import { flatMemory, MEMORY_SAMPLES } from '../rig/flat-memory';
import { ready } from '../rig/ready';

const CHANGES = 10_000;
const SPLIT = ['split-window', '-d', '-t', '%0', 'exec cat'];
const REARRANGEMENTS = [
  ['select-layout', '-t', '%0', 'even-horizontal'],
  ['resize-pane', '-t', '%0', '-x', '20'],
  ['resize-pane', '-t', '%0', '-Z'],
  ['resize-pane', '-t', '%0', '-Z'],
  ['select-layout', '-t', '%0', 'even-vertical'],
  ['swap-pane', '-d', '-s', '%0', '-t', '%1'],
];
/** In this many changes, a third pane, and so a terminal, comes and goes. */
const CYCLE = 100;

function changeAt(change: number): string[] {
  const step = change % CYCLE;
  if (step === 0) return SPLIT;
  // Panes are numbered in the order of their making, and the first two stay.
  if (step === CYCLE - 1) return ['kill-pane', '-t', `%${2 + Math.floor(change / CYCLE)}`];
  return REARRANGEMENTS[(step - 1) % REARRANGEMENTS.length]!;
}

async function changeLayouts(window: ElectronWindow, control: ControlClient): Promise<number[]> {
  const megabytes: number[] = [];
  await control.call('tmux.run', { args: SPLIT });
  for (let change = 0; change < CHANGES; change++) {
    await control.call('tmux.run', { args: changeAt(change) });
    // The page answers this, so it cannot fall behind.
    if (change % REARRANGEMENTS.length === 0) await control.call('pane.read', { pane: 0 });
    if ((change + 1) % (CHANGES / MEMORY_SAMPLES) === 0) megabytes.push(window.megabytes());
  }
  return megabytes;
}

export const layouts: Measure = {
  name: 'layouts',
  run: ({ rig }) =>
    rig.withTmux((tmux) =>
      rig.withMullion(tmux, async (window) => {
        await ready(window, tmux);
        const megabytes = await rig.withControl((control) => changeLayouts(window, control));
        return [flatMemory('Memory over 10,000 layout changes', megabytes)];
      }),
    ),
};
