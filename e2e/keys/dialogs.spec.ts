import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from '../support/fixtures';
import { configure, eventually, readText, Typist } from './typist';

test('prompts keep names as typed, complete, remember, and show output and errors', async ({ tmux, home, launch }) => {
  configure(tmux, `bind W command-prompt -p 'Name,Command' "new-window -n '%%' '%%'"`);
  await tmux.newSession();
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  const field = user.dialog.getByRole('textbox');

  await test.step('window names', async () => {
    for (const name of ['a;b', '$HOME', '~', '-x', '<b>', 'a\\b', `it's "%1";`, '#[red]', '#(touch x)']) {
      await user.prefix(',');
      await user.answer(name);
      await eventually(async () => (await user.app.connections())[0]?.windows[0]?.name).toBe(name);
      expect((await user.format('#W')).replace(/\\([\\$])/g, '$1')).toBe(name);
    }
    // The window's menu puts the name into a prompt's command.
    await user.prefix('<', 'n');
    await expect(field).toHaveValue('#(touch x)');
    await user.type('!\n');
    await user.expectFormat('#W', '#(touch x)!');
    await user.prefix('W');
    await user.type('#two\necho "#1"; cat\n');
    await user.expectFormat('#W', '#two');
    await user.expectLine('#1');
  });

  await test.step('completion and history', async () => {
    await user.prefix(':');
    await user.type('list-w');
    await user.press('Tab');
    await expect(field).toHaveValue('list-windows ');
    await user.press('Enter');
    await user.read('1: #two');
    await user.prefix(':');
    await user.type('kill-');
    await user.press('Tab');
    await expect(user.dialog.getByRole('status')).toContainText('kill-pane');
    await user.press('Up');
    await expect(field).toHaveValue('list-windows ');
    await user.press('Down');
    await expect(field).toHaveValue('kill-');
    await user.read('tmux command');
  });

  await test.step('shell commands', async () => {
    home.write('report', 'é\tone \\n "two"\n%end 1 1 1\n');
    await user.command("run 'cat ~/report; echo #I >&2'");
    await eventually(() => user.dialog.locator('pre').textContent()).toBe('é\tone \\n "two"\n%end 1 1 1\n1');
    await user.press('q');
    await user.command("run -b 'echo later'");
    await user.read('later');
    await user.command("run -b 'tmux wait-for go; echo waited; tmux set @ended 1' ; command-prompt -p Busy");
    await expect(user.dialog).toContainText('Busy');
    await tmux.run('wait-for', '-S', 'go');
    await user.expectFormat('#{@ended}', 1);
    await eventually(() => readdirSync(home.tmuxSocketFolder)).toEqual([tmux.socketName]);
    await expect(user.dialog).toContainText('Busy');
    await user.press('Escape');
    await user.read('waited');
    await user.command("run 'exit 3'");
    await expect(user.messages).toContainText('The shell command failed: exit 3');
    await user.expectFormat('#{pane_in_mode}#{buffer_name}', 0);
    await eventually(() => readdirSync(home.tmuxSocketFolder)).toEqual([tmux.socketName]);
  });

  await test.step('errors', async () => {
    await user.command('nonsense');
    await expect(user.messages).toContainText('unknown command: nonsense');
    await user.prefix('7');
    await expect(user.messages).toContainText("can't find window");
    await user.command('if 1 {');
    await expect(user.messages).toContainText('a { without its }');
    await user.expectFocusInPane();
    await user.expectAnswering();
  });
  expect(existsSync(home.resolve('x'))).toBe(false);
});

test('popups run on the server and leave nothing behind', async ({ tmux, home, launch }) => {
  configure(tmux, `bind P display-popup -E 'TMUX= tmux -S "\${TMUX%%,*}" new-session -A -s scratch'`);
  await tmux.newSession('other');
  await tmux.newSession('main');
  const start = async (): Promise<Typist> => Typist.sitDown(await launch([...tmux.args, '-t', 'main']), tmux);
  const user = await start();
  const windows = (): Promise<string> => tmux.run('list-windows', '-a', '-F', '#S:#I');
  const expectClosed = async (): Promise<void> => {
    await user.expectFocusInPane();
    await eventually(windows).toBe('main:0\nother:0');
  };

  await test.step('a shell of the size asked for, which gets Escape and Tab', async () => {
    await user.command('popup -E -w 42 -h 12');
    await user.type('stty size > size; tmux display -p "#D" >> size; head -1 > keys; exit\n');
    await eventually(() => readText(home.resolve('size'))).toBe('10 40\n%1\n');
    await expect(user.page.getByRole('tab')).toHaveCount(1);
    await user.press('C-S-D', 'Escape', 'Tab', 'Enter');
    await expectClosed();
    expect(readText(home.resolve('keys'))).toBe('\x1b\t\n');
  });

  await test.step('one that stays when its command ends, and one that ends at once', async () => {
    await user.command('popup echo done');
    await user.read(/Finished.*done/);
    await expectClosed();
    await user.command('popup -E true ; rename-window afterwards');
    await user.expectFormat('#W', 'afterwards');
    await expectClosed();
  });

  await test.step('one whose command switches to another session', async () => {
    await user.command("popup 'tmux switch-client -t other; cat'");
    await user.expectFormat('#S', 'other');
    await expectClosed();
    await user.prefix('L');
  });

  await test.step("the manual's scratch session", async () => {
    await user.prefix('P');
    await eventually(() => tmux.run('list-clients', '-F', '#S')).toContain('scratch');
    await user.type('exit\n');
    await expectClosed();
  });

  await test.step('one that was open when the app was killed', async () => {
    await user.command('popup');
    await expect(user.dialog.locator('textarea')).toBeFocused();
    await user.app.kill();
    await eventually(() => tmux.run('list-clients')).toBe('');
    await start();
    await eventually(windows).toBe('main:0\nother:0');
  });
});

test('the connection answers after scripts and hooks that open what it cannot show', async ({ tmux, home, launch }) => {
  const script = home.writeScript('ask', 'tmux command-prompt & tmux display-popup -E cat; touch ~/ended');
  configure(tmux, `bind S run-shell ${script}`);
  await tmux.newSession();
  const user = await Typist.sitDown(await launch(tmux.args), tmux);

  await user.prefix('S');
  await user.type('echo after the script\n');
  await user.expectAnswering();
  await user.expectLine('after the script');
  await eventually(() => existsSync(home.resolve('ended'))).toBe(true);

  await user.type('tmux display-popup -E cat; echo popup closed\n');
  await expect(async () => {
    await user.press('Space');
    await expect(user.messages).toContainText('A program opened a tmux popup', { timeout: 500 });
  }).toPass();
  await user.expectLine(/^ *popup closed$/);

  await user.command('display first ; display second');
  await expect(user.messages).toContainText('second');
  await expect(user.messages).not.toContainText('first', { timeout: 1 });

  await tmux.run('set-hook', '-g', 'after-split-window', 'display-popup -E cat ; command-prompt');
  await user.prefix('%');
  await expect(user.page.locator('.pane')).toHaveCount(2);
  await expect(() => user.expectAnswering()).toPass();
  await user.expectFocusInPane();
  await user.type('echo after the hook\n');
  await user.expectLine('after the hook');
});
