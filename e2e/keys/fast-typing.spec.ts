import { expect, test } from '../support/fixtures';
import type { TmuxServer } from '../support/tmux-server';
import { configure, eventually, readText, Typist } from './typist';

const CONFIG = `set -g default-command 'exec cat >> ~/typed-$TMUX_PANE'
bind -n F6 if-shell true 'select-pane -t %0'`;

/** Queues all the keys in the window at once, sooner than any answer can come. `^` holds Ctrl for the next key. */
function burst({ app }: Typist, keys: string[]): Promise<void> {
  return app.electron.evaluate(({ BrowserWindow }, names) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]!;
    for (const name of names) {
      const keyCode = name.replace('^', '');
      const modifiers = name.startsWith('^') ? (['control'] as const) : name === '%' ? (['shift'] as const) : [];
      const isTyped = name.length === 1 || name === 'Enter';
      for (const type of isTyped ? (['keyDown', 'char', 'keyUp'] as const) : (['keyDown', 'keyUp'] as const)) {
        webContents.sendInputEvent({ type, keyCode, modifiers: [...modifiers] });
      }
    }
  }, keys);
}

async function typeAcrossCommands(user: Typist, tmux: TmuxServer): Promise<void> {
  await burst(user, [
    ...[...'one', '^b', '%', ...'twx', 'Backspace', ...'o 2', 'Enter'],
    ...['^b', ',', '^u', ...'namx', 'Backspace', ...'ed', 'Enter', ...'three', 'Enter'],
    ...['F6', ...'four', 'Enter', '^b', 'c', ...'five', 'Enter', '^b', '&', 'n', ...'six', 'Enter'],
  ]);
  const typed = (): unknown => [0, 1, 2].map((pane) => readText(tmux.home.resolve(`typed-%${pane}`)));
  await eventually(typed).toEqual(['onefour\n', 'two 2\nthree\n', 'five\nsix\n']);
  expect(await tmux.format('#W', 0)).toBe('named');
  await user.expectFocusInPane();
}

test('fast typing keeps its order across commands, prompts and new panes', async ({ tmux, launch }) => {
  configure(tmux, CONFIG);
  await tmux.run('new-session', '-d');
  await typeAcrossCommands(await Typist.sitDown(await launch(tmux.args), tmux), tmux);
});

test('fast typing keeps its order on a slow link, and is dropped with the link', async ({ sshd, relay, launch }) => {
  configure(sshd.tmux, CONFIG);
  await sshd.tmux.run('new-session', '-d', '-s', 'main');
  const user = await Typist.sitDown(await launch([...sshd.args, '-t', 'main']), sshd.tmux);
  relay.delay(75);
  await typeAcrossCommands(user, sshd.tmux);

  relay.delay(0);
  relay.stall();
  await user.prefix('c');
  await user.type('lost\n');
  relay.cut();
  await expect(user.page.locator('.link-notice')).toContainText('5 key');
  relay.resume();
  await user.app.waitForState();
  await user.type('seven\n');
  await eventually(() => readText(sshd.home.resolve('typed-%2'))).toBe('five\nsix\nseven\n');
});
