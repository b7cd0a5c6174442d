import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { Figure, Measure, Reading } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { startEndlessFlood, timeInterrupt } from '../rig/flood';
import { ready } from '../rig/ready';
import { interleave, median, percentile } from '../rig/statistics';
import { clearPrompt, PROMPT, timeKeys } from '../rig/typing';

const KEYS = 50;
const KEY_PAUSE_MS = 20;
const INTERRUPTS = 3;
const FLOOD_MS = 500;

async function timeKeysBesideFlood(window: ElectronWindow, tmux: TmuxServer): Promise<number[]> {
  const pane = Number((await tmux.run('split-window', '-dh', '-t', '%0', '-P', '-F', '#{pane_id}')).slice(1));
  await tmux.waitForLine(pane, '$');
  await startEndlessFlood(window, tmux, pane);
  await delay(SETTLE_MS);
  return timeKeys(window, KEYS, KEY_PAUSE_MS);
}

async function takeTurn(
  window: ElectronWindow,
  tmux: TmuxServer,
): Promise<Record<'idle' | 'interrupts' | 'beside', number[]>> {
  await ready(window, tmux);
  const idle = await timeKeys(window, KEYS, KEY_PAUSE_MS);
  await clearPrompt(tmux);
  await window.sees(PROMPT);
  const interrupts: number[] = [];
  while (interrupts.length < INTERRUPTS) interrupts.push(await timeInterrupt(window, tmux, FLOOD_MS));
  return { idle, interrupts, beside: await timeKeysBesideFlood(window, tmux) };
}

export const busyKeys: Measure = {
  name: 'busy-keys',
  async run({ rig, rounds }) {
    const { mullion: turns } = await interleave(rounds, {
      mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, (window) => takeTurn(window, tmux))),
    });
    const all = (kind: keyof (typeof turns)[number]): number[] => turns.flatMap((turn) => turn[kind]);
    const against = { label: 'idle echo', value: median(all('idle')) };
    const figure = (title: string, ours: Reading): Figure => ({ title, unit: 'ms', ours, against, target: ['≤', 4] });
    return [
      figure('Key to echo beside a flood', { label: '95th percentile', value: percentile(all('beside'), 95) }),
      figure('Ctrl-C to prompt in a flood', { label: 'Mullion', value: median(all('interrupts')) }),
    ];
  },
};
