import { setTimeout as delay } from 'node:timers/promises';
import type { Figure, Measure } from '../measure';
import { processorMsOf } from '../rig/processes';
import { ready } from '../rig/ready';

/** Chromium collects the garbage of its start during the first half minute. */
const WIND_DOWN_MS = 40_000;
const IDLE_MS = 30_000;

async function measureIdle(pids: number[], condition: string): Promise<Figure> {
  const before = processorMsOf(pids);
  await delay(IDLE_MS);
  return {
    title: `Processor time in ${IDLE_MS / 1000} idle seconds, ${condition}`,
    unit: 'ms',
    ours: { label: 'Mullion and tmux', value: processorMsOf(pids) - before },
    against: { label: '1% of a core', value: IDLE_MS / 100 },
    target: ['<', 1],
  };
}

export const idle: Measure = {
  name: 'idle',
  run: ({ rig }) =>
    rig.withTmux((tmux) =>
      rig.withMullion(tmux, async (window): Promise<Figure[]> => {
        await ready(window, tmux);
        await delay(WIND_DOWN_MS);
        // The server counts too, since it answers the app's questions every second.
        const pids = [...window.processes(), Number(await tmux.format('#{pid}'))];
        const focused = await measureIdle(pids, 'focused');
        await window.evaluate(() => document.querySelector('textarea')?.blur(), undefined);
        return [focused, await measureIdle(pids, 'unfocused')];
      }),
    ),
};
