import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { Measure } from '../measure';
import type { ElectronWindow } from '../rig/electron-window';
import { ready } from '../rig/ready';
import { interleave, readingOf } from '../rig/statistics';
import { timeKeys } from '../rig/typing';

const KEYS = 50;
const KEY_PAUSE_MS = 20;

async function timeIdleKeys(window: ElectronWindow, tmux: TmuxServer): Promise<number[]> {
  await ready(window, tmux);
  return timeKeys(window, KEYS, KEY_PAUSE_MS);
}

export const keys: Measure = {
  name: 'keys',
  async run({ rig, rounds }) {
    const times = await interleave(rounds, {
      mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, (window) => timeIdleKeys(window, tmux))),
      bare: () => rig.withTmux((tmux) => rig.withBare(tmux, (window) => timeIdleKeys(window, tmux))),
    });
    return [
      {
        title: 'Key to echo',
        unit: 'ms',
        ours: readingOf('Mullion', times.mullion.flat()),
        against: readingOf('bare Electron', times.bare.flat()),
        target: ['≤', 1.1],
      },
    ];
  },
};
