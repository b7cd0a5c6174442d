import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { ControlClient } from '../../e2e/support/control-client';
import type { Sshd } from '../../e2e/support/sshd';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { fromRoot } from '../../scripts/lib/paths.js';
import type { Figure, Measure } from '../measure';
import { PATIENCE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { flatMemory } from '../rig/flat-memory';
import { writeFlood } from '../rig/flood';
import { ready } from '../rig/ready';
import { millisecondsOf } from '../rig/statistics';

/** The first two share a window, and the third has the other. */
const PANES = [0, 1, 2];
const ASK_EVERY_MS = 200;

const read = (control: ControlClient, pane: number): Promise<{ lines: string[] }> =>
  control.call('pane.read', { pane });

/** Lets something happen for a while, and asks every pane for its screen meanwhile. */
type Watch = (milliseconds: number) => Promise<void>;

async function flood(tmux: TmuxServer, pane: number, watch: Watch): Promise<void> {
  await tmux.typeLine(pane, 'cat flood flood');
  await watch(4000);
}

async function showPicture(tmux: TmuxServer, pane: number, watch: Watch): Promise<void> {
  const [command, picture] = [fromRoot('dist/cli.cjs'), fromRoot('docs/images/screenshot.png')];
  await tmux.typeLine(pane, `'${process.execPath}' '${command}' image '${picture}'`);
  await tmux.waitForLine(pane, /\u{10eeee}/u);
  await watch(1500);
}

async function openPopup(tmux: TmuxServer, watch: Watch): Promise<void> {
  await tmux.typeLine(0, `clear; '${tmux.binary}' display-popup -E 'seq 1000; sleep 1'; echo "popup $?"`);
  await watch(2500);
  await tmux.waitForLine(0, 'popup 0');
}

async function cutLink({ tmux, relay }: Sshd, control: ControlClient): Promise<void> {
  const before = relay.traffic.connections;
  relay.cut();
  await tmux.typeLine(1, 'seq 500');
  await waitFor('the link to heal', async () => {
    return relay.traffic.connections > before && control.call('tmux.run', { args: ['has-session'] });
  });
  for (const pane of PANES) await read(control, pane);
}

async function countDiffering(tmux: TmuxServer, control: ControlClient): Promise<number> {
  for (const pane of PANES) await tmux.typeLine(pane, 'seq 100');
  await delay(2000);
  const areEqual = await Promise.all(
    PANES.map(async (pane) => isDeepStrictEqual((await read(control, pane)).lines, await tmux.capture(pane))),
  );
  return areEqual.filter((isEqual) => !isEqual).length;
}

async function endure(window: ElectronWindow, sshd: Sshd, control: ControlClient, minutes: number): Promise<Figure[]> {
  const { tmux } = sshd;
  writeFlood(sshd.home);
  await ready(window, tmux);
  await tmux.run('split-window', '-dh', '-t', '%0');
  await control.call('command.run', { name: 'window.new' });
  await waitFor('the second window', () => read(control, 2), PATIENCE_MS);
  await tmux.run('select-window', '-t', '@0');

  let slowestMs = 0;
  const watch: Watch = async (milliseconds) => {
    for (const end = Date.now() + milliseconds; Date.now() < end; await delay(ASK_EVERY_MS)) {
      for (const pane of PANES) slowestMs = Math.max(slowestMs, await millisecondsOf(() => read(control, pane)));
    }
  };
  const megabytes: number[] = [];
  for (const end = Date.now() + minutes * 60_000; Date.now() < end || megabytes.length < 5;) {
    await Promise.all([flood(tmux, 1, watch), flood(tmux, 2, watch)]);
    await showPicture(tmux, 1 + (megabytes.length % 2), watch);
    await openPopup(tmux, watch);
    await cutLink(sshd, control);
    await watch(2000);
    megabytes.push(window.megabytes());
  }
  return [
    flatMemory(`Memory in a ${minutes}-minute soak`, megabytes),
    {
      title: 'Slowest reply in it',
      unit: 'ms',
      ours: { label: 'pane.read', value: slowestMs },
      against: { label: 'a second', value: 1000 },
      target: ['≤', 1],
    },
    {
      title: 'Unlike tmux at its end',
      unit: 'panes',
      ours: { label: 'differing', value: await countDiffering(tmux, control) },
      against: { label: 'all', value: PANES.length },
      target: ['≤', 0],
    },
  ];
}

export const soak: Measure = {
  name: 'soak',
  run: ({ rig, soakMinutes }) =>
    rig.withHost((sshd) =>
      rig.withMullion(sshd, (window) => rig.withControl((control) => endure(window, sshd, control, soakMinutes))),
    ),
};
