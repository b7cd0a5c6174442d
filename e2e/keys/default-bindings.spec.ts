import { expect, test } from '../support/fixtures';
import type { TmuxServer } from '../support/tmux-server';
import { eventually, Typist } from './typist';

const ARROWS = ['Up', 'Down', 'Left', 'Right'];
/** The list in docs/tmux-keys.md. */
const NOT_AVAILABLE = ['C-z', 'DC', ...ARROWS.map((arrow) => `S-${arrow}`)];

async function defaultBindings(tmux: TmuxServer): Promise<Map<string, string>> {
  const lines = (await tmux.run('list-keys', '-T', 'prefix')).split('\n');
  return new Map(lines.map((line) => /-T prefix\s+\\?(\S+)\s+(.*)/.exec(line)!.slice(1) as [string, string]));
}

test('every default prefix binding has its effect, or says that it has none', async ({ tmux, launch }) => {
  test.slow();
  await tmux.newSession('other');
  await tmux.newSession('main');
  const bindings = await defaultBindings(tmux);
  const user = await Typist.sitDown(await launch([...tmux.args, '-t', 'main']), tmux);
  const unpressed = new Set(bindings.keys());
  const press = (key: string): Promise<void> => {
    unpressed.delete(key);
    return user.prefix(key);
  };
  const check = (key: string, format: string, value: string | number): Promise<void> =>
    test.step(key, () => press(key).then(() => user.expectFormat(format, value)));
  const order = async (): Promise<string> =>
    (await tmux.run('list-panes', '-t', 'main:', '-F', '#D')).replaceAll('\n', '');

  await test.step('panes', async () => {
    await check('%', '#{pane_id} #{pane_at_left}', '%2 0');
    await check('"', '#{pane_id} #{pane_at_top}', '%3 0');
    for (const [key, pane] of Object.entries({ Up: 2, Down: 3, Left: 1, Right: 3, ';': 1, o: 2 })) {
      await check(key, '#{pane_id}', `%${pane}`);
    }
    for (const [modifier, step] of Object.entries({ C: 1, M: 5 })) {
      const [left = 0, height = 0] = (await user.format('#{pane_left} #{pane_height}')).split(' ').map(Number);
      await check(`${modifier}-Left`, '#{pane_left}', left - step);
      await check(`${modifier}-Right`, '#{pane_left}', left);
      await check(`${modifier}-Up`, '#{pane_height}', height - step);
      await check(`${modifier}-Down`, '#{pane_height}', height);
    }
    for (const [key, panes] of Object.entries({ '{': '%2%1%3', '}': '%1%2%3', 'C-o': '%2%3%1', 'M-o': '%1%2%3' })) {
      await press(key);
      await eventually(order).toBe(panes);
    }
    await check('z', '#{window_zoomed_flag}', 1);
    await check('z', '#{window_zoomed_flag}', 0);
    await check('m', '#{pane_marked}', 1);
    await check('M', '#{pane_marked}', 0);
    await press('q');
    await expect(user.page.locator('.pane-number')).toHaveText(['0', '1', '2']);
    await user.press('0');
    await user.expectFormat('#{pane_id}', '%1');
  });

  await test.step('layouts', async () => {
    for (const [key, command] of [...bindings].filter(([name]) => /^M-\d$/.test(name))) {
      await tmux.run(...command.split(' '));
      const layout = await user.format('#{window_layout}');
      await tmux.run('select-layout', key === 'M-1' ? 'tiled' : 'even-horizontal');
      await check(key, '#{window_layout}', layout);
    }
    await tmux.run('select-layout', 'even-horizontal');
    await check('Space', '#{P:#{pane_left}}', '000');
    await tmux.run('resize-pane', '-y', '2');
    await check('E', '#{e|>:#{pane_height},5}', 1);
    await press('>');
    await expect(user.dialog).toContainText('Horizontal Split');
    await user.press('h');
    await user.expectFormat('#{window_panes}', 4);
    await press('x');
    await expect(user.dialog).toContainText('kill-pane 1?');
    await user.press('y');
    await user.expectFormat('#{window_panes}', 3);
  });

  await test.step('windows', async () => {
    await check('!', '#I #{window_panes}', '1 1');
    await check('c', '#I', 2);
    for (let index = 3; index <= 9; index++) await tmux.run('new-window', '-d', '-t', `main:${index}`, 'cat');
    for (let index = 0; index <= 9; index++) await check(String(index), '#I', index);
    for (const [key, index] of Object.entries({ n: 0, p: 9, l: 0 })) await check(key, '#I', index);
    for (const index of [4, 6, 8]) await tmux.run('respawn-pane', '-k', '-t', `main:${index}`, "printf '\\a'; cat");
    await user.expectFormat('#{W:#{?window_bell_flag,#I,}}', '468');
    await check('M-p', '#I', 8);
    await check('M-n', '#I', 4);
    await press("'");
    await user.answer('5');
    await user.expectFormat('#I', 5);
    await press(',');
    await user.answer('needle');
    await press('.');
    await user.answer('20');
    await user.expectFormat('#I #W', '20 needle');
    await check('0', '#I', 0);
    await press('f');
    await user.answer('eedl');
    await expect(user.dialog.getByRole('option')).toHaveText([/needle/]);
    await user.press('Enter');
    await user.expectFormat('#I', 20);
    await press('&');
    await user.press('y');
    await user.expectFormat('#{W:#I}', '012346789');
    await press('<');
    await user.press('W');
    await user.expectFormat('#I', 5);
    await press('w');
    await expect(user.dialog.getByRole('option', { selected: true })).toContainText('main: 5');
    await user.press('Up', 'Enter');
    await user.expectFormat('#I', 4);
  });

  await test.step('sessions', async () => {
    await check(')', '#S', 'other');
    await check('(', '#S', 'main');
    await check('L', '#S', 'other');
    await press('s');
    await user.type('main\n');
    await press('$');
    await user.answer('work');
    await user.expectFormat('#S #I', 'work 4');
  });

  await test.step('buffers and copy mode', async () => {
    await press('c');
    await press(':');
    await user.answer('set-buffer one ; set-buffer two');
    await press('#');
    await user.read(/"two".*"one"/s);
    await user.type('cat -v\n');
    await user.expectFormat('#{pane_current_command}', 'cat');
    await press(']');
    await press('=');
    await user.type('one\n');
    await press('C-b');
    await user.press('Enter');
    await user.expectLine('twoone^B');
    await check('-', '#{buffer_sample}', 'one');
    await user.press('C-d');
    await user.type('seq 200\n');
    await expect
      .poll(async () => (await user.app.readPane(Number((await user.format('#D')).slice(1)))).lines)
      .toContain('200');
    for (const [key, position] of Object.entries({ '[': /Copy mode 0\//, PPage: /Copy mode [1-9]\d\// })) {
      await press(key);
      await expect(user.page.locator('.copy-mode')).toContainText(position);
      await user.press('q');
    }
  });

  await test.step('information', async () => {
    await press('?');
    await user.read('Split window vertically');
    await press('~');
    await user.read('command: ');
    await press('/');
    await user.press('c');
    await expect(user.messages).toContainText('Create a new window');
    await press('i');
    await expect(user.messages).toContainText('[work] 10:');
    await press('t');
    await user.expectFormat('#{pane_mode}', 'clock-mode');
    await user.read('');
    await press('C');
    await user.read('Server Options');
    await tmux.run('set-option', '@mark', 'redraw');
    await press('r');
    // A snapshot ends with `continue`. tmux lists the newest command first.
    await eventually(() => tmux.run('show-messages')).toMatch(/%\d+:continue.*@mark redraw/s);
    if (bindings.has('*')) await check('*', '#{pane_floating_flag}', 1);
    await expect(user.messages.locator('.error')).toHaveCount(0);
  });

  await test.step('what tmux 3.8 adds', async () => {
    if (!bindings.has('g')) return;
    await press('g');
    await expect(user.page.getByLabel('Status line')).toContainText('move');
    await user.press('F12');
    await check('@', '#{pane_floating_flag}', 0);
    await press('T');
    await user.press('C-u');
    await user.type('titled\n');
    await user.expectFormat('#T', 'titled');
    for (const key of ['Tab', 'BTab']) {
      await check(key, '#{pane_mode}', 'switch-mode');
      await user.read('work');
      await user.expectFormat('#T', 'titled');
    }
  });

  await test.step('what is not available', async () => {
    for (const key of NOT_AVAILABLE) {
      await press(key);
      const message = user.messages.locator('.error');
      await expect(message).toContainText(`${bindings.get(key)!.split(' ')[0]} is not available in Mullion`);
      await message.getByRole('button').dispatchEvent('click');
    }
    await user.expectAnswering();
    await user.expectFocusInPane();
  });

  await test.step('detaching', async () => {
    await press('D');
    await expect(user.dialog.getByRole('option')).toHaveCount(1);
    await user.press('Enter');
    await user.app.waitForState('closed');
    await user.app.call('command.run', { name: 'session.reconnect' });
    await Typist.sitDown(user.app, tmux);
    await user.expectAnswering();
    await press('d');
    await user.app.waitForState('closed');
    await expect(user.messages.locator('.error')).toHaveCount(0);
  });

  expect([...unpressed]).toEqual([]);
});
