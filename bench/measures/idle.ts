import { setTimeout as delay } from 'node:timers/promises';
import type { Figure, Measure } from '../measure';
import { IDLE_TITLE, idleCostOf, ONE_PERCENT, WIND_DOWN_MS } from '../rig/idling';
import { ready } from '../rig/ready';

async function measureIdle(pids: number[], condition: string): Promise<Figure> {
  const ours = await idleCostOf('Mullion and tmux', pids);
  return { title: `${IDLE_TITLE}, ${condition}`, unit: 'ms', ours, against: ONE_PERCENT, target: ['<', 0.5] };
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
