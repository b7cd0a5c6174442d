import type { Measure } from '../measure';
import { interleave, median } from '../rig/statistics';
import { timeToUsable } from '../rig/typing';

/** A launch is short and varies much. */
const LAUNCHES_PER_ROUND = 3;

export const launch: Measure = {
  name: 'launch',
  async run({ rig, rounds }) {
    const times = await interleave(rounds * LAUNCHES_PER_ROUND, {
      mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, timeToUsable)),
      bare: () => rig.withTmux((tmux) => rig.withBare(tmux, timeToUsable)),
    });
    return [
      {
        title: 'Launch to usable prompt',
        unit: 'ms',
        ours: { label: 'Mullion', value: median(times.mullion) },
        against: { label: 'bare Electron', value: median(times.bare) },
        target: ['≤', 1.25],
      },
    ];
  },
};
