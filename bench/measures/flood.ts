import { FLOOD_PEERS } from '../../scripts/setup/requirements.js';
import type { Figure, Measure } from '../measure';
import { timeFlood, timeFloodAndScrollback, timeFloodInWindow } from '../rig/flood';
import { timeFloodInTerminal } from '../rig/native-terminals';
import { interleave, readingOf } from '../rig/statistics';

export const flood: Measure = {
  name: 'flood',
  requirements: FLOOD_PEERS,
  async run({ rig, rounds }) {
    const withScrollback: number[] = [];
    const times = await interleave(rounds, {
      Mullion: async () => {
        const { screen, scrollback } = await rig.withTmux((tmux) =>
          rig.withMullion(tmux, (window) =>
            rig.withControl((control) => timeFloodAndScrollback(window, tmux, control)),
          ),
        );
        withScrollback.push(scrollback);
        return screen;
      },
      'tmux with no client': () => rig.withTmux((tmux) => timeFlood(tmux)),
      'bare Electron': () => rig.withTmux((tmux) => rig.withBare(tmux, (window) => timeFloodInWindow(window, tmux))),
      Alacritty: () => rig.withTmux((tmux) => timeFloodInTerminal('alacritty', tmux)),
      xterm: () => rig.withTmux((tmux) => timeFloodInTerminal('xterm', tmux)),
      kitty: () => rig.withTmux((tmux) => timeFloodInTerminal('kitty', tmux)),
    });
    const against = (label: keyof typeof times, target?: Figure['target']): Figure => ({
      title: '20 MB flood',
      unit: 'ms',
      ours: readingOf('Mullion', times.Mullion),
      against: readingOf(label, times[label]),
      target,
    });
    return [
      against('tmux with no client', ['≤', 1.15]),
      { ...against('tmux with no client'), ours: readingOf('Mullion, with scrollback', withScrollback) },
      ...(['bare Electron', 'Alacritty', 'xterm', 'kitty'] as const).map((peer) => against(peer, ['<', 1])),
    ];
  },
};
