import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored, expectSessionMirrored, resizeWindow } from '../support/mirror';
import { Dice, flood, OUTPUTS } from './random-output';

const STEPS = Number(process.env.MULLION_DIFF_STEPS ?? 70);
const SEED = Number(process.env.MULLION_DIFF_SEED ?? 1);
const SESSION = 'diff';
/** As docs/mirror.md lists them. All other output must be right without an audit's help. */
const NEED_REPAIR = [
  'movement',
  'editing',
  'clearing',
  'region',
  'modes',
  'fullScreen',
  'leaveFullScreen',
  'unicode',
  'invalidBytes',
];
/** Undoes the colours, regions and modes that earlier steps have left, which a snapshot cannot all restore. */
const PLAIN_STATE = '\x1b[?1049l\x1b[0m\x1b(B\x1b[?6l\x1b[4l\x1b[?7h\x1b[r\x1b[999;1H\r\n\x1b[2K';
const MOST = { panes: 4, windows: 3 };

test(`every pane equals tmux's after each of ${STEPS} random steps`, async ({ home, tmux, launch }) => {
  test.setTimeout(60_000 + STEPS * 3000);
  const dice = new Dice(SEED);
  // The panes run `cat`, which echoes keys. Output is written straight to their ttys.
  home.write('.tmux.conf', "set -g default-command 'exec cat'\nset -g history-limit 400\n");
  await tmux.newSession(SESSION, { command: 'exec cat' });
  const app = await launch([...tmux.args, '-t', SESSION], {
    settings: { localEcho: 'on', scrollback: 500, unloadAfter: 1 },
  });
  await app.waitForState();

  const activePanes = () => tmux.panes(`${SESSION}:`);
  const anyPane = async () => `%${dice.pick(await activePanes()).id}`;
  const windows = async () => (await tmux.run('list-windows', '-F', '#{window_id}')).split('\n');
  /** tmux refuses some moves, such as a split with no room. Refusing is a step too. */
  const attempt = (...args: string[]) => tmux.run(...args).catch(() => '');
  const print = async (pane: number, output: string | Buffer) =>
    writeFile(await tmux.format('#{pane_tty}', pane), output);

  const moves: Record<string, () => Promise<unknown>> = {
    split: async () =>
      (await activePanes()).length < MOST.panes &&
      attempt('split-window', dice.pick(['-h', '-v']), '-t', await anyPane()),
    kill: async () => (await tmux.panes()).length > 1 && attempt('kill-pane', '-t', await anyPane()),
    swap: async () => attempt('swap-pane', '-s', await anyPane(), '-t', await anyPane()),
    rotate: () => attempt('rotate-window'),
    layout: () => attempt('select-layout', dice.pick(['tiled', 'even-horizontal', 'even-vertical'])),
    resizePane: async () =>
      attempt('resize-pane', '-t', await anyPane(), dice.pick(['-L', '-R', '-U', '-D']), String(1 + dice.below(9))),
    resizeWindow: () => resizeWindow(app, 600 + dice.below(500), 400 + dice.below(300)),
    zoom: async () => attempt('resize-pane', '-Z', '-t', await anyPane()),
    newWindow: async () => (await windows()).length < MOST.windows && attempt('new-window'),
    selectWindow: async () => attempt('select-window', '-t', dice.pick(await windows())),
    clearHistory: async () => attempt('clear-history', '-t', await anyPane()),
    borderTitles: () => attempt('set-option', '-w', 'pane-border-status', dice.pick(['top', 'bottom', 'off', 'off'])),
    reattach: async () => {
      await app.call('command.run', { name: 'session.detach' });
      await app.waitForState('closed');
      await app.call('command.run', { name: 'session.reconnect' });
      await app.waitForState();
    },
    // Every pane is compared while the tab is in the other window.
    moveTab: async () => {
      await app.call('command.run', { name: 'tab.moveToNewWindow' });
      for (const { id } of await tmux.panes()) await expectPaneMirrored(app, tmux, id);
      await app.page.keyboard.press('Control+Alt+Shift+M');
      await expect.poll(() => app.electron.windows().length).toBe(1);
    },
    reload: () => app.page.reload(),
  };

  const repairsOf = (pane: number) =>
    readFileSync(home.logFile, 'utf8').split(`an audit repairs pane ${pane}\n`).length;
  for (let step = 0; step < STEPS; step++) {
    // Any pane of any window, so that some have no terminal when they print.
    const { id: pane } = dice.pick(await tmux.panes());
    const [output, move] = [dice.pick(Object.keys(OUTPUTS)), dice.pick(Object.keys(moves))];
    const kind = dice.pick([
      'output',
      'output',
      'output',
      'output',
      'move',
      'move',
      'both',
      'both',
      'typing',
      dice.below(3) ? 'output' : 'flood',
    ]);

    await test.step(`seed ${SEED}, step ${step}: ${kind}, ${output} in %${pane}, ${move}`, async () => {
      const mustStream = (kind === 'output' && !NEED_REPAIR.includes(output)) || kind === 'typing';
      if (mustStream) {
        await print(pane, PLAIN_STATE);
        await expectPaneMirrored(app, tmux, pane);
      }
      const repairsBefore = repairsOf(pane);
      if (kind === 'output') await print(pane, OUTPUTS[output](dice));
      if (kind === 'flood') await print(pane, flood(dice));
      if (kind === 'typing')
        await app.call('pane.send', { pane, text: `typed ${step}${dice.pick(['\r', '\x7f', ''])}` });
      if (kind === 'move') await moves[move]();
      if (kind === 'both') {
        // Cut anywhere, even inside a sequence or a character, and move while the middle is being written.
        const bytes = Buffer.from(OUTPUTS[output](dice));
        const [first, second] = [dice.below(bytes.length), dice.below(bytes.length)].sort((a, b) => a - b);
        await print(pane, bytes.subarray(0, first));
        const during = move === 'kill' || move === 'moveTab' ? 'reattach' : move;
        await Promise.all([print(pane, bytes.subarray(first, second)), moves[during]()]);
        await print(pane, bytes.subarray(second));
      }
      if (mustStream) {
        await expectPaneMirrored(app, tmux, pane);
        expect(repairsOf(pane) - repairsBefore, 'repairs of a stream that should have been right').toBe(0);
      }
      await expectSessionMirrored(app, tmux, SESSION);
      if (step % 10 === 9) for (const { id } of await tmux.panes()) await expectPaneMirrored(app, tmux, id);
    });
  }
});
