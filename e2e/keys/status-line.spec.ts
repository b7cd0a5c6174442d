import type { Locator } from '@playwright/test';
import { contrast } from '../../shared/settings/contrast';
import { expect, test } from '../support/fixtures';
import { testEverywhere, testLocally } from './places';
import { configure, eventually, readText } from './typist';

async function contrastOf(text: Locator, behind: Locator): Promise<number> {
  const hex = async (locator: Locator, property: string): Promise<string> => {
    const rgb = await locator.evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property);
    return `#${rgb
      .match(/\d+/g)!
      .map((channel) => Number(channel).toString(16).padStart(2, '0'))
      .join('')}`;
  };
  return contrast(await hex(text, 'color'), await hex(behind, 'background-color'));
}

testLocally("the status line has the user's place, rows, lengths and window list", async ({ tmux, arrive }) => {
  const user = await arrive(String.raw`
set -g status-position top
set -g status 2
set -g status-style bg=blue
set -g status-left 'abcdefghij'
set -g status-left-length 4
set -g status-right '#[fg=brightblue]faint'
set -g status-format[1] '#[align=right]second #S#[align=left]row'`);
  const bar = user.page.getByLabel('Status line');
  const rows = bar.locator('.status-row');
  await expect(rows).toHaveText(['abcdfaint', 'rowsecond main']);
  expect((await bar.boundingBox())!.y).toBeLessThan((await user.page.locator('.stage').boundingBox())!.y);
  for (const text of ['abcd', 'faint']) {
    expect(await contrastOf(bar.getByText(text), rows.first()), text).toBeGreaterThanOrEqual(4.5);
  }

  await tmux.run('new-window', '-d', '-n', 'two', ';', 'set', '-g', 'window-status-format', '<#W>');
  await bar.getByText('<two>').click();
  await user.expectFormat('#W', 'two');

  await user.command('run \'tmux command-prompt -p Top "renamew %%"\'');
  await expect(user.dialog).toContainText('Top');
  expect((await user.pointAt('Top')).y).toBeLessThan((await user.page.locator('.pane').boundingBox())!.y);
});

test('an error in tmux.conf shows with its file and line', async ({ tmux, launch }) => {
  configure(tmux, 'set -g no-such-option 1');
  const app = await launch(tmux.args);
  await expect(app.page.locator('body')).toContainText(/\.tmux\.conf:2: invalid option: no-such-option/);
});

testEverywhere('mouse bindings that the user has changed run', async ({ tmux, arrive }) => {
  const user = await arrive(String.raw`
set -g mouse on
bind -n MouseDown3Pane rename-window '#{mouse_word}'
bind -n WheelUpStatusLeft new-window -d
bind -n DoubleClick1Pane set -F @double '#{mouse_word}'
bind -T copy-mode MouseDragEnd1Pane send -X copy-pipe-and-cancel 'cat > ~/dragged'`);
  const { mouse } = user.page;
  const pane = user.page.locator('.pane');
  await user.type('clear; echo alpha beta gamma\n');
  await expect(pane.locator('.xterm-rows > div').first()).toHaveText('alpha beta gamma');
  // They are known once a second server has listed the stock ones.
  await eventually(() => tmux.run('show-messages')).toContain('delete-buffer');
  await user.expectAnswering();
  const [alpha, beta, gamma] = await Promise.all(['alpha', 'beta', 'gamma'].map((word) => user.pointAt(word, pane)));

  await mouse.click(beta!.x, beta!.y, { button: 'right' });
  await user.expectFormat('#W', 'beta');
  await user.expectAlone();

  await mouse.dblclick(gamma!.x, gamma!.y);
  await user.expectFormat('#{@double}', 'gamma');
  await user.expectAlone();

  await mouse.move(alpha!.x, alpha!.y);
  await mouse.down();
  await mouse.move(gamma!.x, gamma!.y, { steps: 4 });
  await mouse.up();
  await eventually(() => readText(tmux.home.resolve('dragged'))).toBe('alpha beta ');
  await user.expectAlone();

  await user.page.locator('.status-left').getByText('[main]').hover();
  await mouse.wheel(0, -120);
  await user.expectFormat('#{session_windows}', 2);
});

testLocally('the chooser shows the pane that a row leads to', async ({ tmux, arrive }) => {
  const user = await arrive();
  await tmux.newSession('other', { command: "printf '\\033[31mover there\\n'; cat" });
  await user.type('echo right here\n');
  await user.expectLine('right here');
  await user.prefix('s');
  const preview = user.dialog.getByRole('img', { name: 'Preview' });
  await expect(preview).toContainText('right here');
  await user.press('Down');
  await expect(preview.locator('.xterm-fg-1')).toHaveText('over there');
  await expect(preview).not.toContainText('right here');
  await user.press('Enter');
  await user.expectFormat('#S', 'other');
});
