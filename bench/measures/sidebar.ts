import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import type { Figure, Measure, Reading } from '../measure';
import { PATIENCE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { IDLE_TITLE, idleCostOf, ONE_PERCENT, WIND_DOWN_MS } from '../rig/idling';
import { runAll } from '../rig/many-panes';
import type { Rig } from '../rig/rig';
import { interleave, millisecondsOf, percentile, readingOf } from '../rig/statistics';
import { PROMPT } from '../rig/typing';

const SESSIONS_PER_SERVER = 10;
const FRAME: Reading = { label: 'a frame at 60 Hz', value: 1000 / 60 };

interface Findings {
  idle: Reading;
  notices: number[];
  scrolling: number[];
  filtering: number[];
}

/** The first session is open, with its one pane. The others share the rest. */
function fill(tmux: TmuxServer, paneCount: number): Promise<void> {
  const others = SESSIONS_PER_SERVER - 1;
  const commands = Array.from({ length: paneCount - 1 }, (_, index) => {
    const session = `job-${index % others}`;
    const place = index < others ? ['new-session', '-s', session] : ['new-window', '-t', `${session}:`];
    return [...place, '-d', '-n', `task-${index}`, 'exec cat'];
  });
  return runAll(tmux, commands);
}

/** Runs in the page. Resolves to the length of each frame, in each of which the list is scrolled or filtered anew. */
async function timeFrames(action: 'scroll' | 'filter'): Promise<number[]> {
  const field = document.querySelector<HTMLInputElement>('.sidebar input')!;
  const filters = ['t', 'ta', 'task', 'task-1', 'task-12', 'task-1', 'job', ''];
  const lengths: number[] = [];
  let last = performance.now();
  for (let frame = 0; frame < 10 * filters.length; frame++) {
    if (action === 'scroll') document.getElementById('places')!.scrollTop += 60;
    else {
      field.value = filters[frame % filters.length]!;
      field.dispatchEvent(new Event('input'));
    }
    await new Promise(requestAnimationFrame);
    lengths.push(performance.now() - last);
    last = performance.now();
  }
  return lengths;
}

async function timeNotice(window: ElectronWindow, tmux: TmuxServer): Promise<number> {
  const notice = `notice ${Math.random()}`;
  const isShown = (): Promise<boolean> =>
    window.evaluate((text) => document.querySelector('.sidebar')!.textContent.includes(text), notice);
  // The option must not be set in step with the listings.
  await delay(Math.random() * 2000);
  await tmux.run('set-option', '-p', '-t', '%1', '@mullion-notice', notice);
  return millisecondsOf(() => waitFor('the notice', isShown));
}

async function examine(
  rig: Rig,
  servers: [TmuxServer, TmuxServer],
  paneCount: number,
  rounds: number,
): Promise<Findings> {
  for (const tmux of servers) await fill(tmux, paneCount / servers.length);
  const [first, second] = servers;
  return rig.withMullion(first, async (window) => {
    await window.sees(PROMPT);
    await rig.withControl(async (control) => {
      await control.call('connect', { socket_path: second.socketPath, session: 'main' });
      const isListed = async (): Promise<boolean> =>
        (await control.call<{ sessions: unknown[] }>('sessions.list')).sessions.length === 2 * SESSIONS_PER_SERVER;
      await waitFor('all sessions', isListed, PATIENCE_MS);
      await control.call('command.run', { name: 'view.sidebar' });
    });
    await delay(WIND_DOWN_MS);
    const serverPids = await Promise.all(servers.map(async (tmux) => Number(await tmux.format('#{pid}'))));
    const idle = await idleCostOf(`${paneCount.toLocaleString('en')} panes`, [...window.processes(), ...serverPids]);
    const { notices } = await interleave(rounds, { notices: () => timeNotice(window, first) });
    const slowFrame = (action: 'scroll' | 'filter') => async (): Promise<number> =>
      percentile(await window.evaluate(timeFrames, action), 95);
    return {
      idle,
      notices,
      ...(await interleave(rounds, { scrolling: slowFrame('scroll'), filtering: slowFrame('filter') })),
    };
  });
}

export const sidebar: Measure = {
  name: 'sidebar',
  async run({ rig, rounds }) {
    const withPaneCount = (paneCount: number): Promise<Findings> =>
      rig.withTmux((first) => rig.withTmux((second) => examine(rig, [first, second], paneCount, rounds)));
    const [few, many] = [await withPaneCount(200), await withPaneCount(2000)];
    const figure = (title: string, ours: Reading, against: Reading, target: Figure['target']): Figure => ({
      title,
      unit: 'ms',
      ours,
      against,
      target,
    });
    const second = { label: 'a second', value: 1000 };
    return [
      figure(IDLE_TITLE, few.idle, ONE_PERCENT, ['<', 2]),
      figure(IDLE_TITLE, many.idle, few.idle, ['≤', 10]),
      figure('An option in an unopened session', { label: 'slowest', value: Math.max(...few.notices) }, second, [
        '≤',
        3,
      ]),
      figure('Frames while scrolling 2,000 panes', readingOf('95th percentile', many.scrolling), FRAME, ['≤', 2]),
      figure('Frames while filtering 2,000 panes', readingOf('95th percentile', many.filtering), FRAME, ['≤', 3]),
    ];
  },
};
