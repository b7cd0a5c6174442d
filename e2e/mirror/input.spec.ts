import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from '../support/fixtures';
import type { Home } from '../support/home';
import { expectSessionMirrored } from '../support/mirror';
import { attachOrdinaryClient } from '../support/ordinary-client';
import type { TmuxServer } from '../support/tmux-server';

/** A session whose pane prints `setUp` and then keeps every byte that it is sent. */
async function recorder(home: Home, tmux: TmuxServer, name: string, setUp = '') {
  const pane = await tmux.newSession(name, { command: `stty raw -echo; printf '${setUp}ready'; exec cat > ${name}` });
  await tmux.waitForLine(pane, 'ready');
  return () => (existsSync(home.resolve(name)) ? readFileSync(home.resolve(name), 'utf8') : '');
}

/** Each key, and what xterm sends to an ordinary tmux client for it. */
// prettier-ignore
const KEYS = {
  Home: '\x1b[H', End: '\x1b[F', Insert: '\x1b[2~', Delete: '\x1b[3~', PageUp: '\x1b[5~', PageDown: '\x1b[6~',
  ArrowUp: '\x1b[A', ArrowDown: '\x1b[B', ArrowRight: '\x1b[C', ArrowLeft: '\x1b[D',
  F1: '\x1bOP', F2: '\x1bOQ', F3: '\x1bOR', F4: '\x1bOS', F5: '\x1b[15~', F6: '\x1b[17~', F7: '\x1b[18~',
  F8: '\x1b[19~', F9: '\x1b[20~', F10: '\x1b[21~', F11: '\x1b[23~', F12: '\x1b[24~', 'Shift+F5': '\x1b[15;2~',
  'Control+ArrowLeft': '\x1b[1;5D', 'Control+ArrowUp': '\x1b[1;5A', 'Alt+ArrowRight': '\x1b[1;3C',
  'Alt+ArrowDown': '\x1b[1;3B', 'Shift+ArrowUp': '\x1b[1;2A', 'Control+Home': '\x1b[1;5H', 'Shift+Tab': '\x1b[Z',
  'Control+Space': '\0', 'Control+p': '\x10', 'Control+c': '\x03', 'Control+Backslash': '\x1c', 'Alt+f': '\x1bf',
  'Alt+Period': '\x1b.', 'Control+Alt+e': '\x1b\x05', 'Alt+Backspace': '\x1b\x7f', Backspace: '\x7f', Tab: '\t',
  Enter: '\r', 'Shift+Enter': '\r',
};

test('keys arrive as they do from an ordinary client, with application cursor keys on and off', async ({
  home,
  tmux,
  launch,
}) => {
  await tmux.newSession('idle');
  // Keys that come in one burst would be taken for a paste.
  await tmux.run('set-option', '-g', 'assume-paste-time', '0');
  const app = await launch(tmux.args);
  for (const [mode, setUp] of Object.entries({ normal: '', application: '\\033[?1h\\033=' })) {
    const [fromApp, fromClient] = [
      await recorder(home, tmux, `app-${mode}`, setUp),
      await recorder(home, tmux, `client-${mode}`, setUp),
    ];
    const client = await attachOrdinaryClient(tmux, `client-${mode}`);
    client.write(`${Object.values(KEYS).join(' ')} é漢😀!`);
    await expect.poll(fromClient).toMatch(/!$/);
    client.kill();

    await app.call('tmux.run', { args: ['switch-client', '-t', `app-${mode}`] });
    await expectSessionMirrored(app, tmux, `app-${mode}`);
    for (const key of Object.keys(KEYS)) {
      // A tap of AltGr is no key, and must not cost the next one.
      await app.page.keyboard.press('AltGraph');
      await app.page.keyboard.press(key);
      await app.page.keyboard.press('Space');
    }
    await app.page.keyboard.type('é');
    const devTools = await app.page.context().newCDPSession(app.page);
    await devTools.send('Input.imeSetComposition', { text: 'かん', selectionStart: 2, selectionEnd: 2 });
    await devTools.send('Input.insertText', { text: '漢' });
    await expect.poll(fromApp).toMatch(/漢$/);
    await app.page.keyboard.insertText('😀');
    await app.page.keyboard.type('!');
    await expect.poll(() => fromApp().split(' ')).toEqual(fromClient().split(' '));
  }
});

test("chords go by the character that the user's layout types", async ({ home, tmux, launch }) => {
  const received = await recorder(home, tmux, 'work');
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');
  const devTools = await app.page.context().newCDPSession(app.page);
  const [alt, control, shift] = [1, 2, 8];
  for (const key of [
    { key: '.', code: 'Comma', windowsVirtualKeyCode: 190, modifiers: alt | shift }, // French
    { key: '_', code: 'Digit8', windowsVirtualKeyCode: 56, modifiers: control }, // French
    { key: '<', code: 'IntlBackslash', windowsVirtualKeyCode: 220, modifiers: alt }, // German
    { key: 'с', code: 'KeyC', windowsVirtualKeyCode: 67, modifiers: control }, // Russian
  ]) {
    await devTools.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', ...key });
  }
  await expect.poll(received).toBe('\x1b.\x1f\x1b<\x03');
});

test('Shift+Enter reaches a program that takes extended keys, where tmux can tell', async ({ home, tmux, launch }) => {
  await tmux.newSession('idle');
  await tmux.run('set-option', '-s', 'extended-keys', 'on');
  const received = await recorder(home, tmux, 'work', '\\033[>4;2m');
  const app = await launch([...tmux.args, '-t', 'work']);
  await expectSessionMirrored(app, tmux, 'work');
  for (const key of ['a', 'Shift+Enter', 'Control+1', 'Enter', '!']) await app.page.keyboard.press(key);
  const canTell = !/^3\.[234]/.test(await tmux.version());
  await expect.poll(received).toBe(canTell ? 'a\x1b[27;2;13~\x1b[27;5;49~\r!' : 'a\r1\r!');
});

test("with focus-events on, a program that asks hears of the window's focus", async ({ home, tmux, launch }) => {
  const received = await recorder(home, tmux, 'work');
  await tmux.run('set-option', '-s', 'focus-events', 'on');
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');
  await expect(app.page.locator('.status-left')).not.toBeEmpty();
  const leaveAndReturn = async (): Promise<string> => {
    await app.page.keyboard.type('(');
    await app.page.evaluate(() => ['blur', 'focus'].forEach((type) => dispatchEvent(new Event(type))));
    await app.page.keyboard.type(')');
    await expect.poll(received).toMatch(/\)$/);
    const reports = received().slice(received().lastIndexOf('(') + 1, -1);
    await app.page.keyboard.type('.');
    await expect.poll(received).toMatch(/\.$/);
    return reports;
  };
  expect(await leaveAndReturn(), 'it has not asked yet').toBe('');

  await tmux.run('run-shell', `printf '\\033[?1004hasked' > #{pane_tty}`);
  await expect(app.page.locator('.xterm-rows')).toContainText('asked');
  expect(await leaveAndReturn()).toBe('\x1b[O\x1b[I');

  await app.call('command.run', { name: 'session.detach' });
  await app.waitForState('closed');
  await tmux.run('run-shell', `printf '\\033[?1004l, then not' > #{pane_tty}`);
  await app.call('command.run', { name: 'session.reconnect' });
  await expect(app.page.locator('.xterm-rows')).toContainText('then not');
  await app.page.locator('.pane').click();
  expect(await leaveAndReturn(), 'it stopped asking while Mullion was away').toBe('');
});

test('pastes, queries and the mouse reach a program that set its modes before the attach', async ({
  home,
  tmux,
  launch,
}) => {
  const received = await recorder(home, tmux, 'work', '\\033[?2004h\\033[?1002h\\033[?1006h');
  const app = await launch(tmux.args);
  const { page } = app;
  await expectSessionMirrored(app, tmux, 'work');
  let seen = 0;
  /** What has arrived since the last call. A key marks the end, so that nothing can still be on its way. */
  const news = async () => {
    await page.keyboard.type('¶');
    await expect.poll(() => received().slice(seen).endsWith('¶')).toBe(true);
    return received().slice(seen, (seen = received().length) - 1);
  };

  await test.step('two lines are bracketed, whether or not tmux can say so', async () => {
    await app.electron.evaluate(({ clipboard }) => clipboard.writeText('one\ntwo'));
    await page.keyboard.press('Control+Shift+V');
    expect(await news()).toBe('\x1b[200~one\rtwo\x1b[201~');
  });

  await test.step('a megabyte of awkward text arrives once, in order', async () => {
    const lines = Array.from({ length: 25_000 }, (_, line) => `${line} "it's"; $HOME #{pane_id} \\ ~ é😀`);
    await app.call('pane.paste', { pane: 0, text: lines.join('\r\n') });
    expect((await news()) === `\x1b[200~${lines.join('\r')}\x1b[201~`).toBe(true);
    expect(await tmux.run('list-buffers')).toBe('');
  });

  await test.step('each query gets one answer', async () => {
    await tmux.run('run-shell', `printf '\\033[c\\033[6n\\033[>c\\033[?1004hasked' > #{pane_tty}`);
    await expect(page.locator('.xterm-rows')).toContainText('asked');
    expect(await news()).toMatch(/^\x1b\[\?1;2(;4)?c\x1b\[1;6R\x1b\[>84;0;0c(\x1b\[I)?$/);
  });

  await test.step('a click, a drag and the wheel are reported, and a plain move is not', async () => {
    const { cols, rows } = await app.readPane(0);
    const box = (await page.locator('.pane').boundingBox())!;
    const moveTo = (x: number, y: number) =>
      page.mouse.move(box.x + ((x - 0.5) * box.width) / cols, box.y + ((y - 0.5) * box.height) / rows);
    await moveTo(5, 3);
    await page.mouse.down();
    await moveTo(9, 4);
    await page.mouse.up();
    await moveTo(20, 10);
    expect(await news()).toBe('\x1b[<0;5;3M\x1b[<32;9;4M\x1b[<0;9;4m');
    await page.mouse.wheel(0, -120);
    await expect.poll(() => received().slice(seen)).toMatch(/^(\x1b\[<64;20;10M)+$/);
  });
});

test('programs that ask for the colours are told the theme’s, where tmux takes them', async ({
  home,
  tmux,
  launch,
}) => {
  const received = await recorder(home, tmux, 'work');
  const app = await launch(tmux.args, { settings: { colors: { background: '#123456' } } });
  await expectSessionMirrored(app, tmux, 'work');
  await tmux.run('run-shell', `printf '\\033]11;?\\007asked' > #{pane_tty}`);
  await expect(app.page.locator('.xterm-rows')).toContainText('asked');
  await app.page.keyboard.type('!');
  const takesColors = !/^3\.[234]/.test(await tmux.version());
  await expect.poll(received).toBe(takesColors ? '\x1b]11;rgb:1212/3434/5656\x07!' : '!');
});

test('a pane that another client put in a mode says so if it cannot be drawn, and one key leaves it', async ({
  tmux,
  launch,
}) => {
  const pane = await tmux.newSession('work');
  const app = await launch(tmux.args, { settings: { tmuxAdditions: false } });
  await expectSessionMirrored(app, tmux, 'work');
  await tmux.run('choose-tree', '-t', `%${pane}`);
  await expect(app.page.locator('.pane-notice')).toContainText('tree-mode');
  // In the mode, some of these would open a prompt that a control client cannot see.
  await app.page.keyboard.type('g/f');
  await app.page.keyboard.type('qecho free\n');
  await tmux.waitForLine(pane, 'free');
  await expect(app.page.locator('.pane-notice')).toHaveCount(0);
});
