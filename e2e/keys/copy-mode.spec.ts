import { expect, test } from '../support/fixtures';
import { configure, eventually, readText, Typist } from './typist';

const CONFIG = String.raw`
set -g mode-keys vi
bind -T copy-mode-vi Y send -X copy-pipe-and-cancel 'cat > ~/piped'
bind -T copy-mode-vi C-l rename-window from-mode
bind -n F6 rename-window from-root
bind / copy-mode \; send-keys ?
`;

test('copy mode moves, selects and copies with vi and emacs keys', async ({ tmux, home, launch }) => {
  configure(tmux, CONFIG);
  const pane = await tmux.newSession('main', { command: "seq -f 'row %03g alpha beta' 300; exec cat" });
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  await eventually(async () => (await user.app.readPane(pane)).lines).toContain('row 300 alpha beta');
  const layer = user.page.locator('.copy-mode');
  const expectCopied = async (text: string): Promise<void> => {
    await eventually(() => user.clipboard()).toBe(text);
    await eventually(() => tmux.run('save-buffer', '-').catch(String)).toBe(text.replace(/\n$/, ''));
    await expect(layer).toHaveCount(0);
  };
  /** The text that is drawn under the cursor's box. */
  const rowAtCursor = (): Promise<string | undefined> =>
    user.page.evaluate(`{
      const { top, bottom } = document.querySelector('.copy-cursor')?.getBoundingClientRect() ?? {};
      const middle = (top + bottom) / 2;
      const isThere = (box) => box.top < middle && middle < box.bottom;
      [...document.querySelectorAll('.xterm-rows > div')].find((row) => isThere(row.getBoundingClientRect()))?.textContent.trim();
    }`);

  await test.step('the window follows the cursor', async () => {
    await user.prefix('[');
    for (const [keys, row] of [
      ['g', 1],
      ['99j', 100],
      ['/row 250\n', 250],
      ['70k', 180],
      ['G5k', 296],
    ] as const) {
      await user.type(keys);
      await eventually(rowAtCursor).toBe(`row ${String(row).padStart(3, '0')} alpha beta`);
    }
    const { rows } = await user.app.readPane(pane);
    await user.press('PPage', 'C-u');
    await expect(layer).toContainText(`Copy mode ${rows - 2 + Math.floor(rows / 2)}/`);
    await user.expectFormat('#{pane_in_mode}', 0);
  });

  await test.step('vi: characters, lines and a block', async () => {
    await user.type('g0wvee');
    await expect(layer.locator('.selected')).toHaveCount(1);
    await user.type('y');
    await expectCopied('001 alpha');
    await user.prefix('/');
    await user.type('row 120\nVj\n');
    await expectCopied('row 120 alpha beta\nrow 121 alpha beta\n');
    await user.prefix('[');
    await user.type('gw ');
    await user.press('C-v');
    await user.type('jjllY');
    await expectCopied('001\n002\n003');
    await eventually(() => readText(home.resolve('piped'))).toBe('001\n002\n003');
  });

  await test.step('other bindings work in the mode', async () => {
    await user.prefix('[', 'C-l');
    await user.expectFormat('#W', 'from-mode');
    await user.press('F6');
    await user.expectFormat('#W', 'from-root');
    await user.press('q');
  });

  await test.step('emacs, and a paste straight after the copy', async () => {
    await user.command('set -g mode-keys emacs');
    await user.prefix('[', 'C-r');
    await user.type('row 042\n');
    await user.press('C-a', 'C-Space', 'M-f', 'M-f', 'M-w');
    await user.prefix(']');
    await expectCopied('row 042');
    await user.expectLine('row 042');
  });

  await test.step('the view stays still while output comes', async () => {
    await user.prefix('[', 'Up');
    await eventually(rowAtCursor).toBe('row 300 alpha beta');
    await tmux.run('send-keys', '-N', '50', 'Enter');
    await expect(layer).toContainText(/Copy mode 100\//);
    await eventually(rowAtCursor).toBe('row 300 alpha beta');
  });
});

test('a page up is exact after the history has been redrawn to the same length', async ({ tmux, launch }) => {
  const redraw = String.raw`printf '\033[H\033[2J\033[3J'; seq -f "$word %g" 300`;
  const pane = await tmux.newSession('main', { command: `while read word; do ${redraw}; done` });
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  for (const word of ['first', 'second']) {
    await user.type(`${word}\n`);
    await eventually(async () => (await user.app.readPane(pane)).lines).toContain(`${word} 300`);
    const { rows } = await user.app.readPane(pane);
    await user.prefix('[', 'PPage');
    await expect(user.page.locator('.copy-mode')).toContainText(`Copy mode ${rows - 2}/`);
    await user.press('q');
  }
});
