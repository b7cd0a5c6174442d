import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { Measure } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { withPanes } from '../rig/many-panes';
import { ready } from '../rig/ready';
import { interleave, readingOf } from '../rig/statistics';
import { jittered } from '../rig/typing';

const OTHER_TABS = [1, 2, 3, 4];

async function visitEach(window: ElectronWindow): Promise<number[]> {
  const times: number[] = [];
  for (const tab of OTHER_TABS) {
    await delay(jittered(SETTLE_MS / 2));
    times.push(await window.timeClick(`[role=tab][data-window="${tab}"]`, new RegExp(`^%${tab}$`)));
  }
  return times;
}

async function takeTurn(window: ElectronWindow, tmux: TmuxServer): Promise<Record<'first' | 'again', number[]>> {
  await ready(window, tmux);
  const times = { first: await visitEach(window), again: await visitEach(window) };
  await tmux.run('select-window', '-t', '@0');
  return times;
}

export const tabs: Measure = {
  name: 'tabs',
  async run({ rig, rounds }) {
    const { mullion: turns } = await withPanes(rig, OTHER_TABS.length + 1, (tmux) =>
      interleave(rounds, { mullion: () => rig.withMullion(tmux, (window) => takeTurn(window, tmux)) }),
    );
    const all = (kind: 'first' | 'again'): number[] => turns.flatMap((turn) => turn[kind]);
    return [
      {
        title: 'Click on a tab to its screen',
        unit: 'ms',
        ours: readingOf('not loaded', all('first')),
        against: readingOf('loaded', all('again')),
        target: ['≤', 3],
      },
    ];
  },
};
