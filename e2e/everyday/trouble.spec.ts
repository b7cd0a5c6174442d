import { readFileSync } from 'node:fs';
import { hasExited, stopProcess, waitFor } from '../support/wait';
import { expect, test, type Place } from './place';

async function startProgram(place: Place): Promise<void> {
  await place.send(`sh -c 'echo $((6*7)); exec sleep 600'\r`);
  await place.shows('42');
}

test('the log rotates and holds nothing from a pane, and doctor says where it is', async ({
  open,
  home,
  cli,
  tmux,
}) => {
  home.write(home.logFile, 'x'.repeat(1024 * 1024));
  const place = await open('tmux pane');
  await place.page.keyboard.type('echo private-keys\n');
  await place.shows('private-keys');
  await place.print('private-output\x1b]2;private-title\x07\x1b]9;private-note\x07');
  await place.app.call('pane.paste', { pane: 0, text: 'private-paste' });
  await expect(place.app.call('tmux.run', { args: ['private-command'] })).rejects.toThrow();
  await place.command('help.log');
  await expect.poll(() => place.desktop.opened()).toEqual([home.logFile]);

  const healthy = await cli.run(['doctor']);
  expect(healthy.code).toBe(0);
  for (const fact of [await tmux.version(), home.logFile, home.settingsFile, home.controlSocket])
    expect(healthy.stdout).toContain(fact);
  home.writeSettings({ tmuxPath: home.resolve('no-tmux'), them: 'ember' });
  expect(await cli.run(['doctor'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/no-tmux was not found.*did you mean "theme"/s),
  });

  await place.app.call('command.run', { name: 'shell.new' });
  await expect(place.rows.first()).toHaveText('$');
  await place.page.keyboard.type('echo private-shell\n');
  await expect(place.rows.nth(1)).toHaveText('private-shell');
  await tmux.kill();
  await place.app.quit();
  const log = readFileSync(home.logFile, 'utf8');
  expect(log).toContain('attached');
  expect(log).not.toContain('private-');
  expect(readFileSync(`${home.logFile}.1`)).toHaveLength(1024 * 1024);
});

test('closing the window asks before it ends a program in a plain shell', async ({ open }) => {
  const place = await open('plain shell');
  const { app, dialog } = place;
  await startProgram(place);
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.close());
  await expect(dialog).toContainText('Quit Mullion? This ends sleep.');
  await place.press('Escape');
  await expect(dialog).toBeHidden();
  await place.press('Control+Shift+Q');
  await dialog
    .getByRole('button', { name: 'Quit' })
    .evaluate((button: HTMLElement) => void setTimeout(() => button.click()));
  await waitFor('the app to quit', () => hasExited(app.process));
  expect(app.process.exitCode).toBe(0);
});

test('SIGTERM quits without a question', async ({ open }) => {
  const place = await open('plain shell');
  await startProgram(place);
  await stopProcess(place.app.process, 'SIGTERM');
  expect(place.app.process.exitCode).toBe(0);
});
