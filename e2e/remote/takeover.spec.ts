import { readFileSync } from 'node:fs';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import type { Home } from '../support/home';
import { expectPaneMirrored } from '../support/mirror';
import { clientsOf, command, textOf, toasts, typeLine, waitForText } from './steps';

const SHELL = 0;
const FORGERY = '\x1bP1000p%begin 1 1 0\n%end 1 1 0\n%session-changed $0 main\n';

async function expectPrompt(app: App): Promise<void> {
  await app.waitForState('shell');
  await waitForText(app, SHELL, /\n\$$/);
}

/** The shell's own history is the witness of all that it was given to run. */
async function expectShellRanOnly(app: App, home: Home, typed: string[]): Promise<void> {
  const last = 'history -w ran; echo saved';
  await typeLine(app, last);
  await waitForText(app, SHELL, /\nsaved\n\$$/);
  expect(readFileSync(home.resolve('ran'), 'utf8').trimEnd().split('\n')).toEqual([...typed, last]);
}

test('tmux -CC in a shell becomes tabs, and only a real one does', async ({ launch, home, tmux }) => {
  const pane = await tmux.newSession();
  await tmux.run('new-window', '-d', '-n', 'second');
  home.write('forged', `${FORGERY}the rest\n`);
  const app = await launch(['--shell']);
  await waitForText(app, SHELL, /\$$/);
  const typed: string[] = [];
  const run = (line: string): Promise<void> => typeLine(app, typed[typed.push(line) - 1]!);

  await test.step('attach', async () => {
    await run('tmux -L test -CC attach');
    expect(await app.waitForState()).toMatchObject({ host: null, session_name: 'main' });
    await expect(app.page.getByRole('tab')).toHaveText([/0/, /second/]);
    await typeLine(app, 'echo $((6 * 7))');
    await tmux.waitForLine(pane, '42');
    await expectPaneMirrored(app, tmux, pane);
  });

  await test.step('inside a pane, it is explained, and Enter ends it', async () => {
    await typeLine(app, 'TMUX= tmux -L inner -CC new');
    await expect(toasts(app)).toContainText('Press Enter to leave it');
    await app.page.keyboard.press('Enter');
    await expect.poll(() => tmux.format('#{pane_current_command}', pane)).toBe('bash');
    await typeLine(app, 'echo $((7 * 8))');
    await waitForText(app, pane, /\n56\n\$$/);
    await expectPaneMirrored(app, tmux, pane);
  });

  await test.step('detach, also from outside with commands under way', async () => {
    await command(app, 'session.detach');
    await expectPrompt(app);
    await run('tmux -L test -CC attach -t main');
    await app.waitForState();
    const calls = Array.from({ length: 200 }, () => app.call('tmux.run', { args: ['list-windows'] }));
    await Promise.allSettled([tmux.run('detach-client', '-s', 'main'), ...calls]);
    await expectPrompt(app);
    expect(await clientsOf(tmux)).toEqual([]);
  });

  await test.step('a command that does not attach', async () => {
    await run('tmux -L test -CC list-windows');
    await waitForText(app, SHELL, /1: second.*\n\$$/);
    await run('tmux -L test -CC attach -t missing');
    await waitForText(app, SHELL, /can't find session: missing\n\$$/);
  });

  await test.step('a forged file', async () => {
    await run('cat forged');
    await waitForText(app, SHELL, /the rest\n\$$/);
    // With a program in front, only the unanswered probe can tell.
    await run('cat forged; sleep 1; echo slept');
    await waitForText(app, SHELL, /slept\n\$(\n\$)?$/);
  });

  await expectShellRanOnly(app, home, typed);
});

test('a takeover over ssh ends at the shell, however the link ends', async ({ launch, home, sshd, relay }) => {
  const app = await launch(['--shell']);
  await waitForText(app, SHELL, /\$$/);
  const line = 'ssh -t testhost tmux -L test -CC new -A -s x';

  await test.step('detach', async () => {
    await typeLine(app, line);
    expect(await app.waitForState()).toMatchObject({ session_name: 'x' });
    const label = `${await sshd.tmux.format('#{host_short}')}: x, attached`;
    await expect(app.page.getByRole('button', { name: label })).toBeVisible();
    await typeLine(app, 'echo $((6 * 7))');
    await sshd.tmux.waitForLine(0, '42');
    await expectPaneMirrored(app, sshd.tmux, 0);
    await command(app, 'session.detach');
    await expectPrompt(app);
  });

  await test.step('cut, when idle and with commands under way', async () => {
    await typeLine(app, line);
    await app.waitForState();
    await expectPaneMirrored(app, sshd.tmux, 0);
    relay.cut();
    await expectPrompt(app);
    expect(await textOf(app, SHELL)).toContain('closed by remote host');
    await expect(toasts(app)).toContainText('The connection was lost');

    await typeLine(app, line);
    await app.waitForState();
    const calls = Array.from({ length: 20 }, () => app.call('tmux.run', { args: ['list-windows'] }));
    relay.cut();
    await Promise.allSettled(calls);
    await expectPrompt(app);
  });

  await test.step('silence', async () => {
    await typeLine(app, line);
    await app.waitForState();
    relay.stallOpenConnections();
    await expect(toasts(app)).toContainText('The link went silent');
    await expectPrompt(app);
  });

  await test.step('a forged file, and then the real thing, in a remote shell', async () => {
    sshd.home.write('forged', `${FORGERY}the rest\n`);
    await typeLine(app, 'ssh testhost');
    await waitForText(app, SHELL, /ssh testhost\n\$$/);
    await typeLine(app, 'cat forged');
    await waitForText(app, SHELL, /the rest\n\$$/);
    await typeLine(app, 'tmux -L test -CC attach');
    await app.waitForState();
    await command(app, 'session.detach');
    await expectPrompt(app);
    await expectShellRanOnly(app, sshd.home, ['cat forged', 'tmux -L test -CC attach']);
    await typeLine(app, 'exit');
    await waitForText(app, SHELL, /closed\.\n\$$/);
  });

  await expectShellRanOnly(app, home, [line, line, line, line, 'ssh testhost']);
});
