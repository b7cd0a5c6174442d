import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { ControlClient } from '../../e2e/support/control-client';
import { runProgram } from '../../e2e/support/programs';
import type { Sshd } from '../../e2e/support/sshd';
import { stopProcess, waitFor } from '../../e2e/support/wait';
import type { Figure, Measure } from '../measure';
import { SETTLE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { ready } from '../rig/ready';
import type { Rig } from '../rig/rig';
import { interleave, millisecondsOf, percentile, readingOf } from '../rig/statistics';
import { clearPrompt, PROMPT, timeKeys } from '../rig/typing';

const FILE_BYTES = 200e6;
const SLOW_FILE_BYTES = 10e6;
const ROUND_TRIP_MS = 100;
const BYTES_PER_SECOND = 1e6;
const KEYS = 15;

interface Scene {
  rig: Rig;
  sshd: Sshd;
  window: ElectronWindow;
  control: ControlClient;
}

type Direction = 'Upload' | 'Download';
type Copier = (direction: Direction, from: string, folder: string) => Promise<unknown>;

const byMullion =
  ({ control }: Scene): Copier =>
  (direction, path, to) =>
    direction === 'Upload'
      ? control.call('file.put', { pane: 0, path })
      : control.call('file.get', { pane: 0, path, to });

/** Times one copy of `original`, which both sides can read, and removes it. */
async function timeCopy({ rig, sshd }: Scene, copy: Copier, direction: Direction, original: string): Promise<number> {
  const folder = direction === 'Upload' ? sshd.home.path : rig.home.resolve('downloads');
  mkdirSync(folder, { recursive: true });
  const milliseconds = await millisecondsOf(() => copy(direction, original, folder));
  if (statSync(`${folder}/payload`).size !== statSync(original).size) throw new Error('the copy has another size');
  rmSync(`${folder}/payload`);
  return milliseconds;
}

/** scp gets a login that is already open, as Mullion has. */
async function withScp<Result>({ rig, sshd }: Scene, work: (copy: Copier) => Promise<Result>): Promise<Result> {
  const [{ env }, socket] = [rig.home, rig.home.resolve('scp.socket')];
  const options = ['-F', sshd.configFile, '-o', `ControlPath=${socket}`];
  const master = spawn('ssh', [...options, '-MN', sshd.host], { env, stdio: 'ignore' });
  try {
    await waitFor('the login for scp', () => existsSync(socket));
    return await work((direction, from, folder) => {
      const places = direction === 'Upload' ? [from, `${sshd.host}:${folder}`] : [`${sshd.host}:${from}`, folder];
      return runProgram('scp', ['-O', ...options, ...places], { env });
    });
  } finally {
    await stopProcess(master);
  }
}

async function againstScp(scene: Scene, direction: Direction, rounds: number): Promise<Figure> {
  const original = scene.rig.home.write('payload', randomBytes(FILE_BYTES));
  const times = await withScp(scene, (byScp) =>
    interleave(rounds, {
      Mullion: () => timeCopy(scene, byMullion(scene), direction, original),
      scp: () => timeCopy(scene, byScp, direction, original),
    }),
  );
  const [ours, against] = [readingOf('Mullion', times.Mullion), readingOf('scp', times.scp)];
  return { title: `${direction} of 200 MB`, unit: 'ms', ours, against, target: ['≤', 1.2] };
}

/** Reading the memory takes time, so these copies are not the timed ones. */
async function memoryWhileCopying(scene: Scene): Promise<Figure> {
  const peakFor = async (bytes: number): Promise<number> => {
    const original = scene.rig.home.write('payload', Buffer.alloc(bytes, 'x'));
    let peak = scene.window.megabytes();
    const sampler = setInterval(() => (peak = Math.max(peak, scene.window.megabytes())), 100);
    try {
      for (const direction of ['Upload', 'Download'] as const)
        await timeCopy(scene, byMullion(scene), direction, original);
    } finally {
      clearInterval(sampler);
    }
    return peak;
  };
  const against = { label: '200 MB', value: await peakFor(FILE_BYTES) };
  const ours = { label: '800 MB', value: await peakFor(4 * FILE_BYTES) };
  return { title: 'Most memory during a transfer', unit: 'MB', ours, against, target: ['≤', 1.1] };
}

async function echoWhileCopying(scene: Scene, direction: Direction): Promise<Figure> {
  const { rig, sshd, window } = scene;
  await clearPrompt(sshd.tmux);
  await window.sees(PROMPT);
  const copying = timeCopy(scene, byMullion(scene), direction, rig.home.write('payload', randomBytes(SLOW_FILE_BYTES)));
  const typing = delay(2 * SETTLE_MS).then(() => timeKeys(window, KEYS, 20));
  const [times] = await Promise.all([typing, copying]);
  return {
    title: `Key to echo during a slow ${direction.toLowerCase()}`,
    unit: 'ms',
    ours: { label: '90th percentile', value: percentile(times, 90) },
    against: { label: 'a round trip', value: ROUND_TRIP_MS },
    target: ['≤', 4],
  };
}

async function measureAll(scene: Scene, rounds: number): Promise<Figure[]> {
  await ready(scene.window, scene.sshd.tmux);
  const figures = [await againstScp(scene, 'Upload', rounds), await againstScp(scene, 'Download', rounds)];
  figures.push(await memoryWhileCopying(scene));
  scene.sshd.relay.delay(ROUND_TRIP_MS / 2);
  scene.sshd.relay.limitRate(BYTES_PER_SECOND);
  return [...figures, await echoWhileCopying(scene, 'Upload'), await echoWhileCopying(scene, 'Download')];
}

export const transfer: Measure = {
  name: 'transfer',
  run: ({ rig, rounds }) =>
    rig.withHost((sshd) =>
      rig.withMullion(
        sshd,
        (window) => rig.withControl((control) => measureAll({ rig, sshd, window, control }, rounds)),
        { localEcho: 'off' },
      ),
    ),
};
