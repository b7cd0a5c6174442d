import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { Figure, Measure, Reading } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import { timeKeysInControlMode } from '../rig/control-reader';
import type { ElectronWindow } from '../rig/electron-window';
import { startEndlessFlood, timeInterrupt, writeFlood } from '../rig/flood';
import { ready } from '../rig/ready';
import { interleave, percentile, readingOf } from '../rig/statistics';
import { clearPrompt, PROMPT, timeKeys } from '../rig/typing';

const KEYS = 50;
const KEY_PAUSE_MS = 20;
const INTERRUPTS = 3;
const FLOOD_MS = 500;

async function addFloodingPane(window: ElectronWindow, tmux: TmuxServer): Promise<void> {
  const pane = Number((await tmux.run('split-window', '-dh', '-t', '%0', '-P', '-F', '#{pane_id}')).slice(1));
  await tmux.waitForLine(pane, '$');
  await startEndlessFlood(window, tmux, pane);
  await delay(SETTLE_MS);
}

async function addTwoFloods(tmux: TmuxServer): Promise<void> {
  writeFlood(tmux.home);
  const flooding = 'while cat flood; do :; done';
  await tmux.run('split-window', '-dh', '-t', '%0', flooding, ';', 'split-window', '-dv', '-t', '%1', flooding);
}

async function timeKeysBesideLosslessFloods(window: ElectronWindow, tmux: TmuxServer): Promise<number[]> {
  await ready(window, tmux);
  await addTwoFloods(tmux);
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
  await addFloodingPane(window, tmux);
  return { idle, interrupts, beside: await timeKeys(window, KEYS, KEY_PAUSE_MS) };
}

export const busyKeys: Measure = {
  name: 'busy-keys',
  async run({ rig, rounds }) {
    const { mullion: turns } = await interleave(rounds, {
      mullion: async () => ({
        ...(await rig.withTmux((tmux) => rig.withMullion(tmux, (window) => takeTurn(window, tmux)))),
        inControlMode: await rig.withTmux(async (tmux) => {
          await addTwoFloods(tmux);
          return timeKeysInControlMode(tmux, KEYS, KEY_PAUSE_MS);
        }),
        besideLossless: await rig.withTmux((tmux) =>
          rig.withMullion(tmux, (window) => timeKeysBesideLosslessFloods(window, tmux), { lossless: true }),
        ),
      }),
    });
    type Kind = keyof (typeof turns)[number];
    const all = (kind: Kind): number[] => turns.flatMap((turn) => turn[kind]);
    const slowest = (kind: Kind, percent: number): Reading =>
      readingOf(
        `${percent}th percentile`,
        turns.map((turn) => percentile(turn[kind], percent)),
      );
    const against = readingOf('idle echo', all('idle'));
    const figure = (title: string, ours: Reading, bound: number): Figure => ({
      title,
      unit: 'ms',
      ours,
      against,
      target: ['≤', bound],
    });
    return [
      figure('Key to echo beside a flood', slowest('beside', 95), 4),
      figure('Key to echo beside two lossless floods', slowest('besideLossless', 90), 4),
      {
        title: 'Key to echo beside two lossless floods',
        unit: 'ms',
        ours: slowest('besideLossless', 90),
        against: { ...slowest('inControlMode', 90), label: 'control mode, thrown away' },
      },
      figure('Ctrl-C to prompt in a flood', readingOf('Mullion', all('interrupts')), 3),
    ];
  },
};
