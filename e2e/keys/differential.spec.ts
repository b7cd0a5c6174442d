import { existsSync, readFileSync } from 'node:fs';
import { keyBytes } from '../../renderer/keys/key-bytes';
import { Dice } from '../mirror/random-output';
import { expect, test } from '../support/fixtures';
import { attachOrdinaryClient } from '../support/ordinary-client';
import { TmuxServer } from '../support/tmux-server';
import { waitFor } from '../support/wait';
import { CONFIG, randomStep, type Stroke } from './random-keys';
import { configure, eventually, Typist } from './typist';

const STEPS = Number(process.env.MULLION_KEY_STEPS ?? 80);
const SEED = Number(process.env.MULLION_KEY_SEED ?? 1);
const MS_PER_STEP = 2500;

const WINDOW = '#S #I #W #{window_flags} #{window_layout} #{window_visible_layout}';
const COPYING = '#{scroll_position} #{copy_cursor_x},#{copy_cursor_y} #{selection_start_x},#{selection_start_y}';
const PANE = `#D #S:#I.#P active=#{pane_active} marked=#{pane_marked} #{pane_title} #{pane_mode} ${COPYING}`;
const LISTINGS = [
  ['list-windows', '-a', '-F', WINDOW],
  ['list-panes', '-a', '-F', PANE],
  ['list-buffers', '-F', '#{buffer_name} #{buffer_size} #{buffer_sample}'],
  ['show-options', '-g'],
  ['show-options', '-gw'],
];

/** All that the keys can have changed on a server. */
async function stateOf(tmux: TmuxServer): Promise<string[]> {
  const [listing, clients] = await Promise.all([
    tmux.run(...LISTINGS.flatMap((command) => [...command, ';']).slice(0, -1)),
    tmux.run('list-clients', '-F', 'client in #S'),
  ]);
  const lines = listing.split('\n');
  const received = lines
    .flatMap((line) => /^%\d+/.exec(line) ?? [])
    .map((pane) => {
      const file = tmux.home.resolve(`got-${tmux.socketName}-${pane}`);
      return `${pane} got ${existsSync(file) ? JSON.stringify(readFileSync(file, 'latin1')) : 'no file'}`;
    });
  return [...lines, ...new Set(clients.split('\n')), ...received];
}

/** Presses a key that is bound in every mode until tmux has run it, and so all keys before it. */
async function settle(tmux: TmuxServer, press: () => unknown): Promise<void> {
  await tmux.run('set', '-gu', '@reached');
  await expect(async () => {
    await press();
    await expect.poll(() => tmux.format('#{@reached}'), { intervals: [5, 20], timeout: 300 }).toBe('1');
  }).toPass({ intervals: [0], timeout: 20_000 });
  await eventually(() => tmux.run('list-panes', '-a', '-F', '#{pane_title}')).toMatch(/^(ready\n?)+$/);
}

test(`${STEPS} random steps of keys do what they do in an ordinary client`, async ({ tmux, home, launch }) => {
  test.setTimeout(60_000 + STEPS * MS_PER_STEP);
  const oracle = new TmuxServer(home, 'oracle');
  configure(tmux, CONFIG);
  await tmux.run('new-session', '-d', '-s', 'start');
  const user = await Typist.sitDown(await launch([...tmux.args, '-t', 'start']), tmux);
  const [width = 0, height = 0] = (await user.format('#{window_width} #{window_height}')).split(' ').map(Number);
  await oracle.run('new-session', '-d', '-s', 'start');
  const client = await attachOrdinaryClient(oracle, 'start', width, height + 1);
  let drawn = '';
  client.onData((data) => (drawn += data));
  // Sessions that are made now have the clients' size from the start, and so the same text in the same rows.
  for (const server of [tmux, oracle]) {
    const name = await server.run('list-clients', '-F', '#{client_name}');
    for (const session of ['other', 'main']) {
      await server.run('new-session', '-d', '-s', session, '-n', 'first', '-x', `${width}`, '-y', `${height}`);
      await server.run('switch-client', '-c', name, '-t', session);
    }
    await server.run('kill-session', '-t', 'start');
  }
  await expect(user.page.getByLabel('Status line')).toContainText('[main]');

  const typeIntoOracle = async (strokes: Stroke[]): Promise<void> => {
    drawn = '';
    // tmux logs the newest command first.
    const hasRunBinding = async () => (await oracle.run('show-messages')).split('next-key')[0].includes(' key ');
    for (const [index, stroke] of strokes.entries()) {
      if (typeof stroke === 'string') client.write(keyBytes(stroke));
      else await waitFor(`the ordinary client to show ${stroke.shows}`, () => drawn.includes(stroke.shows));
      // tmux opens a prompt only after it has read all that has come, so keys must not come together.
      if (index === 1 && strokes[0] === 'C-b' && strokes.length > 2) await waitFor('the binding', hasRunBinding);
      await oracle.format('next-key');
    }
    await settle(oracle, () => client.write(keyBytes('F12')));
  };
  // The app gets no such help: keys that come early must wait by themselves.
  const typeIntoApp = async (strokes: Stroke[]): Promise<void> => {
    await user.press(...strokes.filter((stroke) => typeof stroke === 'string'));
    await settle(tmux, () => user.press('F12'));
  };

  const dice = new Dice(SEED);
  const recent: string[] = [];
  await Promise.all([typeIntoOracle([]), typeIntoApp([])]);
  for (let step = 1; step <= STEPS; step++) {
    const here = await oracle.run('list-clients', '-F', '#{session_windows} #{window_panes} #{mode-keys}');
    const [windows, panes, modeKeys = ''] = here.split(' ');
    const strokes = randomStep(dice, { windows: Number(windows), panes: Number(panes) }, modeKeys);
    recent.push(`${step}: ${strokes.filter((stroke) => typeof stroke === 'string').join(' ')}`);
    try {
      await Promise.all([typeIntoOracle(strokes), typeIntoApp(strokes)]);
      await expect(async () => expect(await stateOf(tmux)).toEqual(await stateOf(oracle))).toPass({
        intervals: [20, 100],
        timeout: 5000,
      });
    } catch (cause) {
      throw new Error(`seed ${SEED}, steps ${recent.slice(-4).join(' | ')}`, { cause });
    }
  }
});
