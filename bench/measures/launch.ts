import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { hasExited, stopProcess } from '../../e2e/support/wait';
import { fromRoot } from '../../scripts/lib/paths.js';
import { ensureRuntime } from '../../scripts/runtime/runtime.js';
import type { Figure, Measure } from '../measure';
import { commandLineOf, familyOf } from '../rig/processes';
import { interleave, readingOf } from '../rig/statistics';
import { timeToUsable } from '../rig/typing';

/** A launch is short and varies much. */
const LAUNCHES_PER_ROUND = 2;

/** The time that the `mullion` command takes before it starts Electron. */
async function timeCommand(tmux: TmuxServer): Promise<number> {
  const env = { ...tmux.home.env, MULLION_ELECTRON: await ensureRuntime() };
  const startedAt = performance.now();
  const command = spawn(process.execPath, [fromRoot('bin/mullion.js'), ...tmux.args], { env, stdio: 'ignore' });
  const children = (): string[] => readFileSync(`/proc/${command.pid}/task/${command.pid}/children`, 'utf8').split(' ');
  try {
    while (!children().some((pid) => commandLineOf(Number(pid)).includes('--ozone-platform'))) {
      await delay(2);
      if (hasExited(command)) throw new Error('the mullion command ended without starting the app');
    }
    return performance.now() - startedAt;
  } finally {
    // An app that is left would take over the next launch.
    const [, ...started] = familyOf(command.pid!);
    await stopProcess(command, 'SIGKILL');
    for (const pid of started) if (commandLineOf(pid) !== '') process.kill(pid, 'SIGKILL');
  }
}

export const launch: Measure = {
  name: 'launch',
  async run({ rig, rounds }) {
    const times = await interleave(rounds * LAUNCHES_PER_ROUND, {
      mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, timeToUsable)),
      bare: () => rig.withTmux((tmux) => rig.withBare(tmux, timeToUsable)),
      command: () => rig.withTmux(timeCommand),
    });
    const figure = (label: string, samples: number[]): Figure => ({
      title: 'Launch to usable prompt',
      unit: 'ms',
      ours: readingOf(label, samples),
      against: readingOf('bare Electron', times.bare),
    });
    const withCommand = times.mullion.map((time, round) => time + times.command[round]!);
    return [{ ...figure('Mullion', times.mullion), target: ['≤', 1.1] }, figure('with its command', withCommand)];
  },
};
