import { expect, test } from '../support/fixtures';
import { testEverywhere, testLocally } from './places';
import { configure, eventually, readText, Typist } from './typist';

const CONFIG = String.raw`
set -g mode-keys vi
bind -T copy-mode-vi Y send -X copy-pipe-and-cancel 'cat > ~/piped'
bind -T copy-mode-vi C-l rename-window from-mode
bind -T copy-mode-vi v send -X begin-selection
bind -T copy-mode-vi y send -X copy-selection-and-cancel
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
    await user.expectFormat('#{pane_in_mode} #{scroll_position}', `1 ${rows - 2 + Math.floor(rows / 2)}`);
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
    await user.app.call('pane.send', { pane, text: '\r'.repeat(50) });
    await expect(layer).toContainText(/Copy mode 100\//);
    await eventually(rowAtCursor).toBe('row 300 alpha beta');
    await user.press('C-a', 'C-Space', 'Up');
    await user.expectFormat('#{copy_cursor_line}', 'row 299 alpha beta');
    await eventually(rowAtCursor).toBe('row 299 alpha beta');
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

testEverywhere('copy mode is the same to the user and to scripts', async ({ tmux, arrive }) => {
  const user = await arrive(String.raw`
set -g mode-keys vi
set -g word-separators ' '
set -s copy-command 'cat > ~/by-option'
bind -T copy-mode-vi y run 'tmux send -X copy-selection-and-cancel'
bind -n F4 send-keys '0 e'
bind -n F3 run 'tmux copy-mode; tmux send -X cursor-up'`);
  const layer = user.page.locator('.copy-mode');
  await user.type('clear; echo one.two three\n');
  await user.expectLine('one.two three');

  await test.step('a script enters it, and the options decide what is a word and where it goes', async () => {
    // After the prefix, y is not copy mode's key.
    await user.press('F3', 'C-b', 'y', 'F4');
    await user.expectFormat('#{selection_start_x} #{selection_end_x} #{copy_cursor_word}', '0 6 one.two');
    const cursor = (await layer.locator('.copy-cursor').boundingBox())!;
    const selected = async (): Promise<number> => (await layer.locator('.selected').first().boundingBox())!.width;
    await eventually(async () => Math.round((await selected()) / cursor.width)).toBe(7);
    await user.press('Enter');
    await eventually(() => user.clipboard()).toBe('one.two');
    await eventually(() => readText(tmux.home.resolve('by-option'))).toBe('one.two');
    await expect(layer).toHaveCount(0);
  });

  await test.step('a script copies what the user has selected', async () => {
    await user.prefix('[');
    await user.type('k0w $hy');
    await eventually(() => user.clipboard()).toMatch(/^three?$/);
    expect(await user.clipboard()).toBe(await tmux.run('save-buffer', '-'));
    await expect(layer).toHaveCount(0);
  });

  await test.step('a program moves the cursor from outside, and sets the clipboard', async () => {
    await tmux.run('copy-mode', ';', 'send', '-X', 'cursor-up', ';', 'send', '-X', 'select-line');
    await expect(layer.locator('.selected')).toHaveCount(1);
    await tmux.run('send', '-X', 'cancel');
    await expect(layer).toHaveCount(0);
    await user.type('printf "a\\tb\\n" | tmux load-buffer -w -\n');
    await eventually(() => user.clipboard()).toBe('a\tb\n');
  });
});

testLocally('tmux draws a copy mode whose text the pane no longer has', async ({ tmux, arrive }) => {
  const user = await arrive('set -s set-clipboard off');
  await user.type("clear; echo; echo before; tmux wait-for go; printf '\\033[2Hlater!\\n'\n");
  await user.expectLine('before');
  await user.prefix('[', 'Up');
  await user.expectFormat('#{copy_cursor_line}', 'before');
  await tmux.run('wait-for', '-S', 'go');
  await expect(user.dialog).toContainText('before');
  const clipboard = await user.clipboard();
  await user.press('C-a', 'C-Space', 'C-e', 'M-w');
  await eventually(() => tmux.run('save-buffer', '-').catch(String)).toBe('before');
  await user.expectAlone();
  expect(await user.clipboard(), 'with set-clipboard off').toBe(clipboard);
});

test('copy mode waits for no round trip', async ({ sshd, relay, launch }) => {
  const { tmux } = sshd;
  configure(tmux, 'set -g mode-keys vi');
  const pane = await tmux.newSession('main', { command: 'echo alpha beta; exec cat' });
  const user = await Typist.sitDown(await launch([...sshd.args, '-t', 'main']), tmux);
  await eventually(async () => (await user.app.readPane(pane)).lines).toContain('alpha beta');
  relay.stall();
  await user.prefix('[');
  await user.type('?beta\n e');
  await expect(user.page.locator('.copy-mode .selected')).toHaveCount(1);
  await user.type('\nafter\n');
  await eventually(() => user.clipboard()).toBe('beta');
  expect(await tmux.run('list-buffers')).toBe('');
  relay.resume();
  await eventually(() => tmux.run('save-buffer', '-').catch(String)).toBe('beta');
  await user.expectLine('after');
});
