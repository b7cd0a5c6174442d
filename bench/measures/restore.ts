import { readdirSync, readFileSync, watch } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import type { Figure, Measure } from '../measure';
import { ready } from '../rig/ready';
import type { Rig } from '../rig/rig';
import { interleave, millisecondsOf, readingOf } from '../rig/statistics';

const WINDOWS = 25;
const PANES_PER_WINDOW = 4;
const IDLE_MS = 30_000;
/** A copy follows a change within this time. */
const SAVE_MS = 10_000;

/** Makes the session `big` from one script. */
function create(tmux: TmuxServer): Promise<string> {
  const lines = Array.from({ length: WINDOWS }, (_, index) => [
    `${index === 0 ? 'new-session -d -s big -x 120 -y 36' : 'new-window -t big:'} -n tab-${index} -c /tmp`,
    ...Array<string>(PANES_PER_WINDOW - 1).fill('split-window -t big: -c /tmp ; select-layout -t big: tiled'),
  ]);
  return tmux.run('start-server', ';', 'source-file', tmux.home.write('create.tmux', `${lines.flat().join('\n')}\n`));
}

async function expectAllPanes(tmux: TmuxServer): Promise<void> {
  const count = (await tmux.run('list-panes', '-s', '-t', 'big:')).split('\n').length;
  if (count !== WINDOWS * PANES_PER_WINDOW) throw new Error(`the session has ${count} panes`);
}

/** A server that is not running yet, as after a reboot. */
async function withNewServer<Result>(rig: Rig, work: (tmux: TmuxServer) => Promise<Result>): Promise<Result> {
  const tmux = new TmuxServer(rig.home, 'big');
  try {
    return await work(tmux);
  } finally {
    await tmux.kill();
  }
}

/** Lets Mullion save a big session, and goes on with `work` once it has. */
function withSavedSession<Result>(rig: Rig, work: (tmux: TmuxServer) => Promise<Result>): Promise<Result> {
  return withNewServer(rig, async (tmux) => {
    await create(tmux);
    return rig.withTmux((first) =>
      rig.withMullion(first, async (window) => {
        await ready(window, first);
        await rig.withControl((control) => control.call('connect', { socket_path: tmux.socketPath, session: 'big' }));
        const read = (name: string): string => readFileSync(path.join(rig.savedSessions, name), 'utf8');
        await waitFor('the copy', () => readdirSync(rig.savedSessions).some((name) => read(name).includes('tab-24')));
        return work(tmux);
      }),
    );
  });
}

function timeRestore(rig: Rig, tmux: TmuxServer): Promise<number> {
  return rig.withControl(async (control) => {
    await tmux.kill();
    const { id } = await waitFor('the copy to be listed', async () => {
      const { sessions } = await control.call<{ sessions: { id: string; name: string }[] }>('restore.list');
      return sessions.find(({ name }) => name === 'big');
    });
    await delay(1000);
    const milliseconds = await millisecondsOf(() => control.call('restore.run', { id }));
    await expectAllPanes(tmux);
    return milliseconds;
  });
}

async function countIdleWrites(rig: Rig): Promise<number> {
  await delay(SAVE_MS);
  let writes = 0;
  const watchers = [rig.savedSessions, path.dirname(rig.savedSessions)].map((folder) => watch(folder, () => writes++));
  await delay(IDLE_MS);
  for (const watcher of watchers) watcher.close();
  return writes;
}

export const restore: Measure = {
  name: 'restore',
  async run({ rig, rounds }): Promise<Figure[]> {
    const times = await interleave(rounds, {
      mullion: () => withSavedSession(rig, (tmux) => timeRestore(rig, tmux)),
      script: () =>
        withNewServer(rig, async (tmux) => {
          const milliseconds = await millisecondsOf(() => create(tmux));
          await expectAllPanes(tmux);
          return milliseconds;
        }),
    });
    return [
      {
        title: 'Restoring 100 panes',
        unit: 'ms',
        ours: readingOf('Mullion', times.mullion),
        against: readingOf('one tmux script', times.script),
        target: ['≤', 1.5],
      },
      {
        title: `Saving in ${IDLE_MS / 1000} idle seconds`,
        unit: 'writes',
        ours: { label: 'Mullion', value: await withSavedSession(rig, () => countIdleWrites(rig)) },
        against: { label: 'the limit', value: 1 },
        target: ['<', 1],
      },
    ];
  },
};
