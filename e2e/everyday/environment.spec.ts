import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fromRoot } from '../../scripts/lib/paths.js';
import { ensureRuntime } from '../../scripts/runtime/runtime.js';
import { expect, test } from '../support/fixtures';
import { stopProcess, waitFor } from '../support/wait';

const FROM_THE_SHELL = ['PWD', 'SHLVL', '_'];

test("a program gets the user's environment, with nothing of npm's or Chromium's", async ({ home, cli }) => {
  home.writeScript('shell', 'env > ~/env.draft; mv ~/env.draft ~/env; exec cat');
  home.writeSettings({ shell: home.resolve('shell') });
  const env = { ...home.env, MULLION_ELECTRON: await ensureRuntime(), npm_config_update_notifier: 'false' };
  const args = ['start', '--silent', '--prefix', fromRoot(), '--', '--shell', '--', 'cat'];
  const npm = spawn('npm', args, { env, stdio: 'ignore' });
  try {
    // Chromium changes its environment as it opens the window, so this shell starts after that.
    const openShell = async (): Promise<boolean> =>
      (await cli.run(['ctl', 'command.run', '{"name":"shell.new"}'])).code === 0;
    await waitFor('the app', openShell);
    await waitFor('the shell', () => existsSync(home.resolve('env')));
    const names = readFileSync(home.resolve('env'), 'utf8').match(/^\w+(?==)/gm)!;
    const added = names.filter((name) => !(name in env) && !FROM_THE_SHELL.includes(name));
    expect(added.sort()).toEqual(['COLORTERM', 'TERM', 'TERM_PROGRAM']);
  } finally {
    await stopProcess(npm);
  }
});
