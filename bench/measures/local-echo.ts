import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { Figure, Measure } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { ready } from '../rig/ready';
import { interleave, readingOf } from '../rig/statistics';
import { clearPrompt, timeKeys } from '../rig/typing';

const ROUND_TRIP_MS = 200;
const KEYS = 20;
/** A quick typist, so that several keys are on their way at a time. */
const KEY_PAUSE_MS = 60;

async function takeTurn(window: ElectronWindow, tmux: TmuxServer): Promise<Record<'bash' | 'vim', number[]>> {
  await ready(window, tmux);
  const bash = await timeKeys(window, KEYS, KEY_PAUSE_MS);
  await tmux.waitForLine(0, new RegExp(`^\\$ \\w{${KEYS}}$`));
  await clearPrompt(tmux);
  await tmux.typeLine(0, 'vim --clean -n');
  await window.sees(/^~$/);
  await delay(SETTLE_MS / 2);
  await tmux.run('send-keys', '-t', '%0', 'i');
  await window.sees(/^-- INSERT --/);
  await delay(SETTLE_MS / 2);
  return { bash, vim: await timeKeys(window, KEYS, KEY_PAUSE_MS) };
}

export const localEcho: Measure = {
  name: 'local-echo',
  async run({ rig, rounds }) {
    const { remote, local } = await interleave(rounds, {
      remote: () =>
        rig.withHost((sshd) => {
          sshd.relay.delay(ROUND_TRIP_MS / 2);
          return rig.withMullion(sshd, (window) => takeTurn(window, sshd.tmux));
        }),
      local: () => rig.withTmux((tmux) => rig.withMullion(tmux, (window) => takeTurn(window, tmux))),
    });
    return (['bash', 'vim'] as const).map((program): Figure => ({
      title: `Key to character in ${program}`,
      unit: 'ms',
      ours: readingOf(
        `ssh, ${ROUND_TRIP_MS} ms away`,
        remote.flatMap((turn) => turn[program]),
      ),
      against: readingOf(
        'a local pane',
        local.flatMap((turn) => turn[program]),
      ),
      target: ['≤', 1.5],
    }));
  },
};
