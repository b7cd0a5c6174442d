import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { Figure, Measure, Reading } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import { withPanes } from '../rig/many-panes';
import type { Rig } from '../rig/rig';
import { interleave, readingOf } from '../rig/statistics';
import { clearPrompt, timeToUsable } from '../rig/typing';

async function takeTurn(rig: Rig, tmux: TmuxServer, visits = 0): Promise<Record<'ms' | 'MB' | 'visited', number>> {
  await tmux.run('select-window', '-t', '@0');
  await clearPrompt(tmux);
  return rig.withMullion(tmux, async (window) => {
    const ms = await timeToUsable(window);
    await delay(SETTLE_MS);
    const MB = window.megabytes();
    await rig.withControl(async (control) => {
      for (let pane = 1; pane <= visits; pane++) {
        await Promise.all([window.sees(new RegExp(`^%${pane}$`)), tmux.run('select-window', '-t', `@${pane}`)]);
        await control.call('pane.read', { pane });
      }
    });
    return { ms, MB, visited: window.megabytes() };
  });
}

export const panes: Measure = {
  name: 'panes',
  async run({ rig, rounds }) {
    const turns = await withPanes(rig, 1, (one) =>
      withPanes(rig, 100, (hundred) =>
        withPanes(rig, 1000, (thousand) =>
          interleave(rounds, {
            '1 pane': () => takeTurn(rig, one),
            '100 panes': () => takeTurn(rig, hundred, 99),
            '1,000 panes': () => takeTurn(rig, thousand),
          }),
        ),
      ),
    );
    type Label = keyof typeof turns;
    const reading = (label: Label, kind: 'ms' | 'MB' | 'visited'): Reading =>
      readingOf(
        label,
        turns[label].map((turn) => turn[kind]),
      );
    const figure = (unit: 'ms' | 'MB', more: Label, fewer: Label, bound: number): Figure => {
      const title = unit === 'ms' ? 'First tab usable' : 'Memory, one tab visited';
      return { title, unit, ours: reading(more, unit), against: reading(fewer, unit), target: ['≤', bound] };
    };
    return [
      figure('ms', '100 panes', '1 pane', 1.3),
      figure('MB', '100 panes', '1 pane', 1.5),
      {
        title: 'Memory, all tabs visited',
        unit: 'MB',
        ours: reading('100 panes', 'visited'),
        against: reading('1 pane', 'MB'),
      },
      figure('ms', '1,000 panes', '100 panes', 10),
      figure('MB', '1,000 panes', '100 panes', 10),
    ];
  },
};
