import type { Measure } from '../measure';
import { timeFloodInControlMode } from '../rig/control-reader';
import { timeFloodInWindow } from '../rig/flood';
import { interleave, readingOf } from '../rig/statistics';

export const lossless: Measure = {
  name: 'lossless',
  async run({ rig, rounds }) {
    const times = await interleave(rounds, {
      mullion: () =>
        rig.withTmux((tmux) => rig.withMullion(tmux, (window) => timeFloodInWindow(window, tmux), { lossless: true })),
      reader: () => rig.withTmux((tmux) => timeFloodInControlMode(tmux)),
    });
    return [
      {
        title: '20 MB flood, lossless',
        unit: 'ms',
        ours: readingOf('Mullion, lossless', times.mullion),
        against: readingOf('control mode, thrown away', times.reader),
        target: ['≤', 1.25],
      },
    ];
  },
};
