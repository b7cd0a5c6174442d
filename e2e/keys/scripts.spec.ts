import { expect, test } from '../support/fixtures';
import { testEverywhere, testLocally } from './places';
import { eventually, readText } from './typist';

testEverywhere('popups of scripts and programs show, take the keys and give their result', async ({ tmux, arrive }) => {
  const { home } = tmux;
  const user = await arrive(`bind -n F8 run 'tmux display-popup -E "head -1 > ~/line"'`);

  await test.step('keys typed before it shows wait for it', async () => {
    await user.press('F8');
    await user.type('touch beneath\n');
    await eventually(() => readText(home.resolve('line'))).toBe('touch beneath\n');
    await user.expectAlone();
    expect((await tmux.capture(0)).join('')).toBe('$');
  });

  await test.step('its exit status', async () => {
    await user.type(`tmux popup -E 'echo Number; read n; exit $n'; echo "got $?"\n`);
    await expect(user.dialog).toContainText('│Number');
    await user.type('7\n');
    await user.expectLine('got 7');
    await user.expectAlone();
  });

  await test.step('fzf-tmux', async () => {
    await user.type('clear; echo "picked $(seq 100 105 | fzf-tmux -p)"\n');
    await expect(user.dialog).toContainText('6/6');
    await user.type('103');
    await expect(user.dialog).toContainText('1/6');
    await user.press('Enter');
    await user.expectLine('picked 103');
    await user.expectAlone();
  });

  await test.step('its size, place, folder and environment, and commands from inside it', async () => {
    const report = 'echo $(stty size) $PWD $WHO ${TMUX_PANE:-none} $(tmux display -p "#D") > ~/report';
    home.writeScript('inside', `${report}; echo shown; read line; tmux new-window -n made`);
    await user.command('popup -E -x 4 -y 14 -w 42 -h 12 -d /usr -e WHO=me ~/inside');
    await expect(user.dialog).toContainText('shown');
    expect(readText(home.resolve('report'))).toBe('10 40 /usr me none %0\n');
    const rows = user.dialog.locator('.xterm-rows > div');
    await expect(rows.nth(2)).toHaveText(/^.{4}┌─{40}┐/);
    await expect(user.page.getByRole('tab')).toHaveCount(1);
    await user.press('Enter');
    await user.expectFormat('#I #W', '1 made');
    await user.expectAlone();
    expect(await tmux.run('list-windows', '-a', '-F', '#I')).toBe('0\n1');
  });

  await test.step('a switch of session from inside it, and back to the last one', async () => {
    await tmux.newSession('other');
    await user.command(`popup -E 'tmux switch-client -t other; echo there; read line'`);
    await user.expectFormat('#S', 'other');
    await expect(user.dialog).toContainText('there');
    await user.press('Enter');
    await user.expectAlone();
    await user.command(`popup -E 'tmux switch-client -l'`);
    await user.expectFormat('#S', 'main');
    await user.expectAlone();
  });
});

testEverywhere('menus, prompts, questions and pane numbers of scripts', async ({ tmux, arrive }) => {
  const user = await arrive(String.raw`
set -s command-alias[100] 'mymenu=display-menu Fresh c new-window "" Rename r "renamew clicked"'
set -g display-panes-time 60000
bind -n F6 display-menu More m mymenu
bind -n F5 run 'tmux command-prompt -p Called "rename-window %%"'
bind -n F4 run 'tmux confirm-before -p Sure kill-window'`);

  await test.step('an alias in a menu', async () => {
    await user.press('F6', 'm');
    await expect(user.dialog).toContainText('Fresh');
    await user.press('c');
    await user.expectFormat('#{session_windows}', 2);
  });

  await test.step('the same alias from a program, with the mouse', async () => {
    await user.type('tmux mymenu\n');
    await expect(user.page.locator('.stand-in-frame.menu')).toBeVisible();
    const { x, y } = await user.pointAt('Rename');
    await user.page.mouse.click(x, y);
    await user.expectFormat('#W', 'clicked');
    await user.expectAlone();
  });

  await test.step('a prompt and a question', async () => {
    await user.press('F5');
    await expect(user.dialog).toContainText('Called');
    await user.type('typed\n');
    await user.expectFormat('#W', 'typed');
    await user.expectAlone();
    await user.press('F4');
    await expect(user.dialog).toContainText('Sure');
    await user.press('y');
    await user.expectFormat('#{session_windows}', 1);
    await user.expectAlone();
  });

  await test.step('pane numbers', async () => {
    await user.prefix('%');
    await user.type('tmux display-panes\n');
    await expect(user.dialog).toContainText(/\d+x\d+/);
    await user.press('0');
    await user.expectFormat('#P', 0);
    await user.expectAlone();
  });
  expect((await tmux.capture(0)).join('')).toBe('$');
});

testEverywhere('messages, output and modes', async ({ tmux, arrive }) => {
  const user = await arrive(String.raw`
bind -n F1 run 'tmux wait-for go; echo out'
bind -n F4 run 'tmux display-message "SAVED #S"'
bind -n F5 run 'tmux run -t : "echo DONE"'
bind -n F7 run 'echo x >&2; tmux set @ran 1'`);

  await test.step('a message', async () => {
    await user.press('F4');
    await expect(user.messages).toContainText('SAVED main');
    await user.type('tmux display-message "from a program"\n');
    await expect(user.messages).toContainText('from a program');
  });

  await test.step('output, with a key that was typed before it came', async () => {
    await user.press('F1', 'a');
    await tmux.run('wait-for', '-S', 'go');
    await expect(user.dialog).toContainText('out');
    await user.expectFormat('#{pane_mode}', 'view-mode');
    await user.press('q');
    await user.expectAlone();
    await user.press('F5');
    await user.read('DONE', 'q');
    await user.press('F7');
    await user.expectFormat('#{@ran}', 1);
    await user.type('echo $((6 * 7))\n');
    await user.expectLine('42');
    await expect(user.dialog).toHaveCount(0);
  });

  await test.step('modes that a program enters', async () => {
    await tmux.run('new-window', '-d', '-n', 'second');
    await user.type('tmux choose-tree -w\n');
    await expect(user.dialog).toContainText('second');
    await user.press('Down', 'Enter');
    await user.expectFormat('#W', 'second');
    await user.expectAlone();
    await user.prefix('C');
    await user.read('Server Options', 'q');
    await user.prefix('t');
    await user.expectFormat('#{pane_mode}', 'clock-mode');
    await user.press('x');
    await user.expectFormat('#{pane_mode}', '');
    await user.expectAlone();
  });
});

testEverywhere('hooks and sourced files that ask for a popup or a menu', async ({ tmux, arrive }) => {
  const { home } = tmux;
  home.write('more.conf', 'display-menu Sourced s { rename-window sourced }');
  const user = await arrive(String.raw`
set-hook -g after-split-window 'display-popup -E "echo Split; head -1 > ~/split"'
set-hook -g alert-bell 'confirm-before -p Rang "rename-window rang"'
set-hook -g client-attached 'run "echo attached >> ~/visits"'
set-hook -g client-detached 'run "echo detached >> ~/visits"'
bind -n F2 source-file ~/more.conf`);

  await user.prefix('%');
  await expect(user.dialog).toContainText('Split');
  await user.type('for the hook\n');
  await eventually(() => readText(home.resolve('split'))).toBe('for the hook\n');
  await user.expectAlone();

  await user.press('F2');
  await user.read('Sourced', 's');
  await user.expectFormat('#W', 'sourced');
  await user.expectAlone();

  await user.type("printf '\\a'\n");
  await user.read('Rang', 'y');
  await user.expectFormat('#W', 'rang');
  await user.expectAlone();
  expect(readText(home.resolve('visits')), 'the hooks know only of our own client').toBe('attached\n');
});

testLocally('key tables and sessions that a script chooses', async ({ tmux, arrive }) => {
  const user = await arrive(String.raw`
set -g status-left '#{?client_prefix,P,-} #{client_key_table}.'
set -g status-left-length 30
bind -T extra n rename-window by-table
bind -n F2 run 'tmux switch-client -T extra'
bind -n F3 run 'tmux switch-client -t other'
bind -n F4 run 'tmux rename-session renamed'
bind -n F5 run 'tmux display-popup -c "#{client_name}" -E "echo Named; read line"'`);
  const status = user.page.getByLabel('Status line');
  await expect(status).toContainText('- root.');
  await user.press('C-b');
  await expect(status).toContainText('P prefix.');
  await user.press('F12', 'F2');
  await expect(status).toContainText('P extra.');
  await user.press('n');
  await user.expectFormat('#W', 'by-table');
  await expect(status).toContainText('- root.');

  await user.type('tmux switch-client -T extra\n');
  await expect(status).toContainText('P extra.');
  await user.press('Escape');

  await test.step('a newer session does not take the commands of our bindings', async () => {
    await tmux.newSession('other');
    await user.press('F4');
    await user.expectFormat('#S', 'renamed');
    await user.press('F3');
    await user.expectFormat('#S', 'other');
  });

  await user.press('F5');
  await user.read('Named', 'Enter');
  await user.expectAlone();
});

testLocally('pane numbers end by themselves, and the next command follows', async ({ arrive }) => {
  const user = await arrive('bind -n F2 { display-panes; split-window }');
  await user.press('F2');
  await expect(user.page.locator('.pane-number')).toHaveText(['0']);
  await user.expectFormat('#{window_panes}', 2);
  await user.type('echo $((6 * 7))\n');
  await user.expectLine('42');
});
