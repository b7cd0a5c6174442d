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
    home.write('report', 'é one \\n "two" #{pid}\n%end 1 1 1\n');
    await user.command("run 'cat ~/report; echo window #I'");
    await user.read(/é one \\n "two" #\{pid\}.*%end 1 1 1 *window 1/, 'q');
    await user.command("run -b 'echo later'");
    await user.read('later');
    await user.command("run -b 'tmux wait-for go; echo waited' ; command-prompt -p Busy");
    const prompt = user.page.getByRole('dialog', { name: 'Busy' });
    await expect(prompt).toBeVisible();
    await tmux.run('wait-for', '-S', 'go');
    await expect(user.page.getByRole('dialog', { name: 'tmux' })).toContainText('waited');
    await expect(prompt.getByRole('textbox')).toBeFocused();
    await user.press('Escape');
    await user.read('waited');
    await user.command("run 'exit 3'");
    await user.read("'exit 3' returned 3");
    await user.command('source-file ~/missing');
    await expect(user.messages).toContainText(/missing: No such file|No such file.*missing/);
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
  configure(tmux, `bind P display-popup -E 'tmux new-session -A -s scratch'`);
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
    await user.read('│done');
    await expectClosed();
    await user.command('popup -E true ; rename-window afterwards');
    await user.expectFormat('#W', 'afterwards');
    await expectClosed();
  });

  await test.step('one whose command switches to another session', async () => {
    await user.command("popup -E 'tmux switch-client -t other; cat'");
    await user.expectFormat('#S', 'other');
    await user.press('C-d');
    await expectClosed();
    await user.prefix('L');
  });

  await test.step('a scratch session', async () => {
    await user.prefix('P');
    await eventually(() => tmux.run('list-clients', '-F', '#S')).toContain('scratch');
    await user.type('exit\n');
    await expectClosed();
  });

  await test.step('one that was open when the app was killed', async () => {
    await user.command('popup');
    await expect(user.dialog).toContainText('│$');
    await user.app.kill();
    await eventually(() => tmux.run('list-clients')).toBe('');
    await start();
    await eventually(windows).toBe('main:0\nother:0');
  });
});

test('a message replaces the one before it', async ({ tmux, launch }) => {
  await tmux.newSession();
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  await user.command('display first ; display second');
  await expect(user.messages).toContainText('second');
  await expect(user.messages).not.toContainText('first', { timeout: 1 });
});

test('the connection answers after a popup that tmux itself puts on our queue', async ({ tmux, launch }) => {
  await tmux.newSession();
  const user = await Typist.sitDown(await launch(tmux.args), tmux);
  await tmux.run('run-shell', '-bC', 'display-pop -E cat');
  await expect(user.messages).toContainText('tmux stopped answering commands');
  await expect(() => user.expectAnswering()).toPass();
  await user.expectFocusInPane();
  await user.type('echo afterwards\n');
  await user.expectLine('afterwards');
});
