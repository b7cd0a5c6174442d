import { mkdirSync } from 'node:fs';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import type { TmuxServer } from '../support/tmux-server';
import { configure, eventually, readText, Typist } from './typist';

const CONFIG = String.raw`
unbind C-b
set -g prefix C-a
set -g prefix2 C-q
bind C-a send-prefix
set -g repeat-time 30000
bind r source-file ~/.tmux.conf \; display 'Reloaded #S'
bind | split-window -h -c '#{pane_current_path}'
bind - split-window -v -c '#{pane_current_path}'
bind -n M-Left select-pane -L
bind -n M-Right select-pane -R
bind -n M-Up select-pane -U
bind -n M-Down select-pane -D
bind -r H resize-pane -L 2
bind -r L resize-pane -R 2
is_vim="ps -o state= -o comm= -t '#{pane_tty}' | grep -iqE '^[^TXZ ]+ +(\\S+\\/)?g?(view|n?vim?x?)(diff)?$'"
bind -n C-h if-shell "$is_vim" 'send-keys C-h' 'select-pane -L'
bind -n C-l if-shell "$is_vim" 'send-keys C-l' 'select-pane -R'
bind g switch-client -T tabs
bind -T tabs n new-window -n fresh \; switch-client -T tabs
bind -T tabs x if -F '#{==:#W,fresh}' { confirm-before -p 'Close #W?' kill-window }
bind P display-popup -E -d '#{pane_current_path}' 'read name; echo "$name in $PWD" > ~/from-popup'
bind m display-menu -T '#[bold]Tools' 'Rename' r { command-prompt -p Name 'rename-window "%%"' } '' '-Later' l '' 'Zoom' z 'resize-pane -Z'
set -g status-interval 1
set -g status-style 'bg=#102030,fg=colour231'
set -g status-left '#[fg=#ff8000,bold]#S#[default] on #W'
set -g status-left-length 20
set -g status-right '#[bg=colour21]#(cat ~/load)'
`;

async function workWithConfig(tmux: TmuxServer, start: () => Promise<App>): Promise<void> {
  const { home } = tmux;
  const project = home.resolve('my project');
  mkdirSync(project);
  home.write('load', 'calm\n');
  configure(tmux, CONFIG);
  await tmux.newSession();
  const user = await Typist.sitDown(await start(), tmux, 'C-a');
  const { page } = user;
  const armed = page.locator('.pill.armed');

  await test.step('the prefix shows, and then what the keys do', async () => {
    await user.press('C-a');
    await expect(armed).toHaveText('prefix');
    await expect(page.getByLabel('Keys in the prefix table')).toContainText('|split-window -h');
    await user.press('F5');
    await expect(armed).toHaveCount(0);
  });

  await test.step('send-prefix, and the old prefix is a plain key', async () => {
    await user.type("cd 'my project'; cat -v\n");
    await user.expectFormat('#{pane_current_command}', 'cat');
    await user.prefix('C-a');
    await user.press('C-b', 'Enter', 'C-d');
    await user.expectLine('^A^B');
  });

  await test.step('splits in the current directory, Alt-arrows and repeats', async () => {
    await user.prefix('|');
    await user.expectFormat('#D #{pane_current_path}', `%1 ${project}`);
    await user.press('C-q', '-');
    await user.expectFormat('#D #{pane_current_path}', `%2 ${project}`);
    for (const [key, pane] of Object.entries({ 'M-Up': 1, 'M-Down': 2, 'M-Left': 0, 'M-Right': 2 })) {
      await user.press(key);
      await user.expectFormat('#D', `%${pane}`);
    }
    const left = Number(await user.format('#{pane_left}'));
    await user.prefix('H', 'H', 'H', 'L');
    await user.type('echo HL\n');
    await user.expectLine('HL');
    await user.expectFormat('#{pane_left}', left - 4);
  });

  await test.step('Ctrl-h and Ctrl-l leave a shell, but go to vim', async () => {
    await user.press('C-h');
    await user.type('vim -u NONE -N -n\n');
    await user.expectFormat('#D #{alternate_on}', '%0 1');
    await user.type('iabc');
    await user.press('C-h');
    await user.type('d');
    await user.expectLine('abd');
    await user.press('C-c');
    await user.type(':q!\n');
    await user.expectFormat('#{pane_current_command}', 'bash');
    await user.press('C-l');
    await user.expectFormat('#D', '%2');
  });

  await test.step('a table of its own, with a question nested in a condition', async () => {
    await user.prefix('g', 'n');
    await user.expectFormat('#W', 'fresh');
    await expect(armed).toHaveText('tabs');
    await user.press('x');
    await expect(user.dialog).toContainText('Close fresh?');
    await user.press('y');
    await user.expectFormat('#{session_windows}', 1);
  });

  await test.step('a popup, and a menu that opens a prompt', async () => {
    await user.prefix('P');
    await user.type('Ada\n');
    await eventually(() => readText(home.resolve('from-popup'))).toBe(`Ada in ${project}\n`);
    await user.expectFocusInPane();
    await user.expectFormat('#{session_windows}', 1);
    await user.prefix('m');
    await expect(user.dialog.getByRole('option', { disabled: true })).toContainText('Later');
    await user.press('Down', 'Enter');
    await user.expectFormat('#{window_zoomed_flag}', 1);
    await user.prefix('m', 'r');
    await user.type('build\n');
    await user.expectFormat('#W', 'build');
  });

  await test.step('the status line', async () => {
    const bar = page.getByLabel('Status line');
    await expect(bar).toContainText('main on build');
    await expect(bar).toHaveCSS('background-color', 'rgb(16, 32, 48)');
    await expect(bar.getByText('main')).toHaveCSS('color', 'rgb(255, 128, 0)');
    await expect(bar.getByText('main')).toHaveCSS('font-weight', '700');
    await expect(bar.getByText('calm')).toHaveCSS('background-color', 'rgb(0, 0, 255)');
    home.write('load', '<b>busy</b>\n');
    await expect(bar).toContainText('<b>busy</b>');
  });

  await test.step('the config is sourced again', async () => {
    configure(tmux, 'bind N rename-window again\nset -g status off');
    await user.prefix('r');
    await user.prefix('N');
    await user.expectFormat('#W', 'again');
    await expect(user.messages).toHaveText('Reloaded main');
    await expect(page.getByLabel('Status line')).toHaveCount(0);
    await tmux.run(
      'set',
      '-g',
      'status',
      'on',
      ';',
      'set',
      '-g',
      'prefix',
      'C-s',
      ';',
      'bind',
      'O',
      'renamew',
      'outside',
    );
    await expect(page.getByLabel('Status line')).toBeVisible();
    // The status line and the keys are read at different moments.
    await expect(async () => {
      await user.press('C-s');
      expect(await page.locator('.pill.armed').count()).toBe(1);
    }).toPass();
    await user.press('O');
    await user.expectFormat('#W', 'outside');
  });
}

test('a realistic config works locally', ({ tmux, launch }) => workWithConfig(tmux, () => launch(tmux.args)));

test('a realistic config works over ssh', ({ sshd, launch }) =>
  workWithConfig(sshd.tmux, () => launch([...sshd.args, '-t', 'main'])));
