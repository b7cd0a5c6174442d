import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import type { Measure } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { ready } from '../rig/ready';
import type { Rig } from '../rig/rig';
import { interleave, readingOf } from '../rig/statistics';

async function takeTurn(rig: Rig, window: ElectronWindow, tmux: TmuxServer): Promise<Record<'one' | 'two', number>> {
  await ready(window, tmux);
  const one = window.megabytes();
  await rig.withControl(async (control) => {
    await control.call('command.run', { name: 'window.new' });
    await waitFor('the new prompt', async () => {
      return (await control.call<{ lines: string[] }>('pane.read', { pane: 1 })).lines.includes('$');
    });
  });
  await delay(SETTLE_MS);
  return { one, two: window.megabytes() };
}

export const windows: Measure = {
  name: 'windows',
  async run({ rig, rounds }) {
    const { mullion: turns } = await interleave(rounds, {
      mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, (window) => takeTurn(rig, window, tmux))),
    });
    const all = (count: 'one' | 'two'): number[] => turns.map((turn) => turn[count]);
    const [ours, against] = [readingOf('two windows', all('two')), readingOf('one window', all('one'))];
    return [{ title: 'Memory', unit: 'MB', ours, against }];
  },
};
