import { chmodSync, cpSync, mkdirSync, mkdtempSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { fromRoot, readJson, ROOT } from '../../scripts/lib/paths.js';
import { capture } from '../../scripts/lib/programs.js';
import { isFallback } from '../../scripts/runtime/fallback.js';
import type { PaneContents } from '../../shared/ipc/window-api';
import type { ConnectionState } from '../support/app';
import { test as base, expect } from '../support/fixtures';
import { descendantsOf, isSandboxed, runningProcesses } from '../support/processes';
import { locate } from '../support/programs';
import { hasExited, waitFor } from '../support/wait';
import { OrdinaryUser } from './user';

const TMUX_SOCKET = 'tmux.sock';
/** A Chromium helper that was still starting when the app quit waits 15 s for it before it gives up. */
const HELPER_EXIT_MS = 40_000;
/** A first start has no caches, and may run beside another form's compiler. */
const FIRST_START_MS = 90_000;
const { version } = readJson(fromRoot('package.json')) as { version: string };

function given(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run these checks with \`npm run test:package\``);
  return value;
}

const test = base.extend<{ scratch: string; user: OrdinaryUser }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  scratch: async ({}, use) => {
    const folder = mkdtempSync('/tmp/mullion-install-');
    chmodSync(folder, 0o755);
    await use(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 10 });
  },
  user: async ({ home }, use, info) => {
    const user = new OrdinaryUser(home);
    await use(user);
    await info.attach('app output', { body: user.output });
    await user.stop();
    // There is no server if the test failed early.
    await user.run('tmux', '-S', TMUX_SOCKET, 'kill-server').catch(() => '');
  },
});

/** Attaches to tmux, reads back a typed line, and leaves the session behind. */
async function expectToWork(command: string, user: OrdinaryUser): Promise<void> {
  const call = async <Result>(method: string, params: object = {}): Promise<Result> =>
    JSON.parse(await user.run(command, 'ctl', method, JSON.stringify(params))) as Result;

  await user.takeOverHome();
  expect(await user.run(command, '--version')).toContain(`mullion ${version}`);
  const launcher = user.launch(command, ['-S', TMUX_SOCKET, '-t', 'work']);
  const pane = await waitFor(
    'the app to attach',
    async () => {
      const { connections } = await call<{ connections: ConnectionState[] }>('state');
      return connections.find(({ state }) => state === 'attached')?.windows[0]?.active_pane;
    },
    FIRST_START_MS,
  );
  const lines = async (): Promise<string[]> => (await call<PaneContents>('pane.read', { pane })).lines;
  await expect.poll(lines).toContain('$');
  // The second half shows that what the package's wrapper sets does not reach the user's shells.
  await call('pane.send', { pane, text: 'echo typed $((6 * 7)) "[$ELECTRON_RUN_AS_NODE]"\r' });
  await expect.poll(lines).toContain('typed 42 []');

  const family = await descendantsOf(launcher.pid);
  const renderers = family.filter(({ commandLine }) => commandLine.includes('--type=renderer'));
  expect(renderers.length).toBeGreaterThan(0);
  expect(renderers.filter(({ pid }) => !isSandboxed(pid))).toEqual([]);

  expect(hasExited(launcher)).toBe(false);
  launcher.kill('SIGKILL');
  const survivors = async (): Promise<unknown[]> =>
    (await runningProcesses()).filter((running) => family.some(({ pid }) => pid === running.pid));
  await expect.poll(survivors, { timeout: HELPER_EXIT_MS }).toEqual([]);
  expect(await user.run('tmux', '-S', TMUX_SOCKET, 'capture-pane', '-p', '-t', 'work')).toContain('typed 42');
}

function expectLicenses(file: string): void {
  const text = readFileSync(file, 'utf8');
  for (const name of ['@xterm/xterm', 'node-pty', 'preact', 'SIL OPEN FONT LICENSE']) expect(text).toContain(name);
}

async function expectFinishedApp(folder: string, archive: string, user: OrdinaryUser): Promise<void> {
  const onFallback = isFallback(given('MULLION_ELECTRON'));
  expect(path.basename(archive).includes('fallback')).toBe(onFallback);
  expect((await user.run(path.join(folder, 'mullion'), '--version')).includes('fallback')).toBe(onFallback);
  expectLicenses(path.join(folder, 'THIRD-PARTY-LICENSES.txt'));

  const [off, on] = ['0', '1'].map((digit) => digit.charCodeAt(0));
  expect(await getCurrentFuseWire(path.join(folder, 'mullion-app'))).toMatchObject({
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: off,
    [FuseV1Options.EnableNodeCliInspectArguments]: off,
    [FuseV1Options.OnlyLoadAppFromAsar]: on,
  });
}

/** Resolves to the installed command. */
async function installWithNpm(source: string, scratch: string): Promise<string> {
  await capture('npm', ['install', '--global', '--prefix', scratch, source], { cwd: scratch });
  expectLicenses(path.join(scratch, 'lib/node_modules/mullion/dist/THIRD-PARTY-LICENSES.txt'));
  return path.join(scratch, 'bin/mullion');
}

test.describe('npm install --global', () => {
  // The user cannot read the tester's cache, nor perhaps a Node that lies in the tester's home.
  test.beforeEach(({ home, scratch }) => {
    const runtime = given('MULLION_ELECTRON');
    cpSync(path.dirname(runtime), path.join(scratch, 'runtime'), { recursive: true });
    home.env.MULLION_ELECTRON = path.join(scratch, 'runtime', path.basename(runtime));
    cpSync(process.execPath, path.join(home.bin, 'node'));
  });

  test('from a git URL, which has the last commit', async ({ scratch, user }) => {
    await expectToWork(await installWithNpm(`git+${pathToFileURL(ROOT).href}`, scratch), user);
  });

  test('from a packed tarball', async ({ scratch, user }) => {
    await capture('npm', ['pack', '--pack-destination', scratch]);
    await expectToWork(await installWithNpm(path.join(scratch, `mullion-${version}.tgz`), scratch), user);
  });
});

test('the .deb', async ({ scratch, user }) => {
  const deb = given('MULLION_TEST_DEB');
  // The scratch root has no other packages, so it is this system that must be able to meet the dependencies.
  await capture('apt-get', ['install', '--simulate', '--no-install-recommends', deb]);
  const database = path.join(scratch, 'var/lib/dpkg');
  mkdirSync(path.join(database, 'updates'), { recursive: true });
  writeFileSync(path.join(database, 'status'), '');
  const flags = [`--root=${scratch}`, '--log=/dev/null', '--force-depends,not-root,bad-path'];
  await capture(locate('dpkg'), [...flags, '--install', deb]);

  await expectToWork(path.join(scratch, 'usr/bin/mullion'), user);
  await expectFinishedApp(path.join(scratch, 'opt/mullion'), deb, user);
  expect(statSync(path.join(scratch, 'opt/mullion/chrome-sandbox')).mode & 0o7777).toBe(0o4755);

  const shared = (file: string): string => path.join(scratch, 'usr/share', file);
  await capture('desktop-file-validate', [shared('applications/mullion.desktop')]);
  expect(statSync(shared('icons/hicolor/256x256/apps/mullion.png')).size).toBeGreaterThan(0);
  for (const [shell, file] of Object.entries({
    bash: 'bash-completion/completions/mullion',
    zsh: 'zsh/vendor-completions/_mullion',
    fish: 'fish/vendor_completions.d/mullion.fish',
  })) {
    expect(readFileSync(shared(file), 'utf8')).toContain('inspect');
    await user.run(shell, '-n', shared(file));
  }
});

test('the .tar.gz', async ({ scratch, user }) => {
  const tarball = given('MULLION_TEST_TARBALL');
  await capture('tar', ['-xzf', tarball], { cwd: scratch });
  const folder = path.join(scratch, path.basename(tarball, '.tar.gz'));
  await expectToWork(path.join(folder, 'mullion'), user);
  await expectFinishedApp(folder, tarball, user);
});
