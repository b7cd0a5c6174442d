import { setTimeout as delay } from 'node:timers/promises';
import type { Measure } from '../measure';
import { flatMemory, MEMORY_SAMPLES } from '../rig/flat-memory';
import { startEndlessFlood } from '../rig/flood';
import { ready } from '../rig/ready';
import { PROMPT } from '../rig/typing';

export const longFlood: Measure = {
  name: 'long-flood',
  run: ({ rig, floodMinutes }) =>
    rig.withTmux((tmux) =>
      rig.withMullion(tmux, async (window) => {
        await ready(window, tmux);
        await startEndlessFlood(window, tmux, 0);
        const megabytes: number[] = [];
        while (megabytes.length < MEMORY_SAMPLES) {
          await delay((floodMinutes * 60_000) / MEMORY_SAMPLES);
          megabytes.push(window.megabytes());
        }
        // An app that had stopped showing the flood would have flat memory too.
        await window.press('c', PROMPT, { control: true });
        return [flatMemory(`Memory in a ${floodMinutes}-minute flood`, megabytes)];
      }),
    ),
};
