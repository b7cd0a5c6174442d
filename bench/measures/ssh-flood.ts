import type { Measure } from '../measure';
import { timeInterrupt } from '../rig/flood';
import { ready } from '../rig/ready';
import { interleave, readingOf } from '../rig/statistics';

const ROUND_TRIP_MS = 100;
const BYTES_PER_SECOND = 1e6;
const FLOOD_MS = 1500;

export const sshFlood: Measure = {
  name: 'ssh-flood',
  async run({ rig, rounds }) {
    const times = await rig.withHost((sshd) => {
      sshd.relay.delay(ROUND_TRIP_MS / 2);
      sshd.relay.limitRate(BYTES_PER_SECOND);
      return rig.withMullion(sshd, async (window) => {
        await ready(window, sshd.tmux);
        return interleave(rounds, { mullion: () => timeInterrupt(window, sshd.tmux, FLOOD_MS) });
      });
    });
    return [
      {
        title: 'Ctrl-C to prompt in a flood over ssh',
        unit: 'ms',
        ours: readingOf('Mullion', times.mullion),
        against: { label: 'a round trip', value: ROUND_TRIP_MS },
        target: ['≤', 4],
      },
    ];
  },
};
