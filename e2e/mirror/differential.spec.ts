import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored, expectSessionMirrored, resizeWindow } from '../support/mirror';
import { Dice, flood, OUTPUTS } from './random-output';

const STEPS = Number(process.env.MULLION_DIFF_STEPS ?? 70);
const SEED = Number(process.env.MULLION_DIFF_SEED ?? 1);
const SESSION = 'diff';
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

  const repairs = () => readFileSync(home.logFile, 'utf8').split('an audit repairs').length - 1;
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
      const repairsBefore = repairs();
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
      await expectSessionMirrored(app, tmux, SESSION);
      if (step % 10 === 9) for (const { id } of await tmux.panes()) await expectPaneMirrored(app, tmux, id);
      if (repairs() > repairsBefore) console.log('REPAIR', step, kind, output, move);
    });
  }
});
