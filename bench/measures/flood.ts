import { FLOOD_PEERS } from '../../scripts/setup/requirements.js';
import type { Figure, Measure } from '../measure';
import { timeFlood, timeFloodInWindow } from '../rig/flood';
import { timeFloodInTerminal } from '../rig/native-terminals';
import { interleave, median } from '../rig/statistics';

export const flood: Measure = {
  name: 'flood',
  requirements: FLOOD_PEERS,
  async run({ rig, rounds }) {
    const times = await interleave(rounds, {
      Mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, (window) => timeFloodInWindow(window, tmux))),
      'tmux with no client': () => rig.withTmux((tmux) => timeFlood(tmux)),
      'bare Electron': () => rig.withTmux((tmux) => rig.withBare(tmux, (window) => timeFloodInWindow(window, tmux))),
      Alacritty: () => rig.withTmux((tmux) => timeFloodInTerminal('alacritty', tmux)),
      xterm: () => rig.withTmux((tmux) => timeFloodInTerminal('xterm', tmux)),
      kitty: () => rig.withTmux((tmux) => timeFloodInTerminal('kitty', tmux)),
    });
    const against = (label: keyof typeof times, target: Figure['target']): Figure => ({
      title: '20 MB flood',
      unit: 'ms',
      ours: { label: 'Mullion', value: median(times.Mullion) },
      against: { label, value: median(times[label]) },
      target,
    });
    return [
      against('tmux with no client', ['≤', 1.25]),
      against('bare Electron', ['<', 1]),
      against('Alacritty', ['<', 1]),
      { ...against('xterm', ['<', 1]), isAim: true },
      { ...against('kitty', ['<', 1]), isAim: true },
    ];
  },
};
