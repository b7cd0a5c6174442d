import { existsSync, readFileSync } from 'node:fs';
import { testLocally } from '../keys/places';
import { eventually, Typist } from '../keys/typist';
import { expect, test } from '../support/fixtures';

testLocally('Close Tab unlinks a window that another session has', async ({ tmux, arrive }) => {
  const user = await arrive();
  await tmux.newSession('other');
  await tmux.run('link-window', '-s', 'other:0', '-t', 'main:7');
  await expect(user.page.getByRole('tab', { selected: true })).toContainText('7');
  await user.press('C-S-W');
  await user.read('also closes in “other”');
  await user.press('C-M-S-W');
  await expect(user.page.getByRole('tab')).toHaveCount(1);
  expect(await tmux.run('list-windows', '-a', '-F', '#S:#I')).toBe('main:0\nother:0');
});

test('Switch Session opens beside a silent connection, and takes the filter', async ({ tmux, sshd, relay, launch }) => {
  await sshd.tmux.newSession('far');
  await tmux.newSession('main');
  await tmux.newSession('second');
  const app = await launch([...sshd.args, '-t', 'far']);
  await app.waitForState();
  await app.call('connect', { socket_path: tmux.socketPath, session: 'main' });
  await eventually(async () => (await app.connections()).map(({ state }) => state)).toEqual(['attached', 'attached']);
  const user = await Typist.sitDown(app, tmux);
  relay.stall();
  await user.press('C-S-S');
  await user.type('second\n');
  await eventually(() => tmux.run('list-clients', '-F', '#S')).toBe('second');
  expect((await app.connections())[0].state).toBe('attached');
  expect((await tmux.capture('main:'))[0]).toBe('$');
});

testLocally('the palette over a popup leaves its program running', async ({ arrive }) => {
  const user = await arrive();
  await user.type('tmux popup -E "echo Open; head -1"; echo status $?\n');
  await expect(user.dialog).toContainText('│Open');
  await user.press('C-S-P');
  await expect(user.page.getByRole('combobox')).toBeFocused();
  await user.press('Escape');
  await user.type('still here');
  await expect(user.dialog).toContainText('still here');
  await user.press('Enter');
  await user.expectLine('status 0');
});

testLocally('an expression that would backtrack for ever is answered by every search', async ({ arrive }) => {
  const user = await arrive('set -g mode-keys vi');
  await user.type(`clear; echo ${'a'.repeat(44)}!\n`);
  await user.expectLine(/^a+!$/);
  await user.press('C-S-G');
  await user.type('/(a+)+$/\n');
  await expect(user.messages).toContainText('No pane holds');
  await user.press('C-S-F', 'M-r');
  await user.type('(a+)+$');
  await expect(user.page.getByRole('search').getByRole('status')).toHaveText('No matches');
  await user.press('Escape');
  await user.prefix('[', '?');
  await user.type('(a+)+$\nq');
  await user.type('echo alive\n');
  await user.expectLine('alive');
});

testLocally('a menu does nothing behind a dialog, and an error in the page is logged', async ({ tmux, arrive }) => {
  const user = await arrive();
  await user.prefix(',');
  await expect(user.dialog).toBeVisible();
  await user.app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu()!.getMenuItemById('tab.new')!.click());
  await user.answer('named');
  await eventually(() => tmux.run('list-windows', '-F', '#W')).toBe('named');
  await user.page.evaluate(() => void dispatchEvent(new ErrorEvent('error', { message: 'made up' })));
  await eventually(() => readFileSync(tmux.home.logFile, 'utf8')).toContain('in the page: made up');
});

test('a link that drops under a waiting job ends the wait', async ({ sshd, relay, launch }) => {
  await sshd.tmux.newSession('main');
  const app = await launch(sshd.args);
  await app.waitForState();
  const waiting = app.call('tmux.run', { args: ['run-shell', 'touch ~/started; tmux wait-for never'] });
  await eventually(() => existsSync(sshd.home.resolve('started'))).toBe(true);
  relay.cut();
  await expect(waiting).rejects.toThrow('no longer attached');
});
