import { spawn, type ChildProcess } from 'node:child_process';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';

const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const CHROMIUM_LOG_LINE = /^\[[\d:/.]+:(ERROR|WARNING|INFO):/;
const HELD_LINES = 20;
const LAST_WORDS_MS = 100;
const SET_USER_ID = 0o4000;

const NO_DISPLAY = `there is no display to open a window on (neither DISPLAY nor WAYLAND_DISPLAY is set).
To work in this computer's tmux, run \`mullion --ssh HOST\` on the computer in front of you.
To run without a screen, for scripts, put \`xvfb-run -a\` before the command.`;

interface Runtime {
  executable: string;
  /** The app for a stock Electron to load. A package has its own built in. */
  appArguments: string[];
}

const isRoot = (): boolean => process.getuid?.() === 0;

function complain(message: string): void {
  process.stderr.write(`mullion: ${message}\n`);
}

async function findRuntime(): Promise<Runtime> {
  // In a package, this command line is run by the app's own executable, acting as Node.
  if (process.versions.electron) return { executable: process.execPath, appArguments: [] };
  const root = path.dirname(__dirname);
  const setUp = pathToFileURL(path.join(root, 'scripts/setup/app.js')).href;
  const { prepareLaunch } = (await import(setUp)) as { prepareLaunch: () => Promise<string> };
  return { executable: await prepareLaunch(), appArguments: [root] };
}

/** Always passed to Electron, whose versions each judge the session in their own way. */
export function displayServer(env: NodeJS.ProcessEnv): 'x11' | 'wayland' {
  const chosen = (env.MULLION_DISPLAY ?? env.ELECTRON_OZONE_PLATFORM_HINT)?.trim().toLowerCase();
  if (chosen === 'x11' || chosen === 'wayland') return chosen;
  return env.WAYLAND_DISPLAY && (!env.DISPLAY || env.XDG_SESSION_TYPE === 'wayland') ? 'wayland' : 'x11';
}

/** Chromium calls a missing D-Bus or GPU an error, many times over. Its lines are kept, and shown if the app fails. */
function holdChromiumErrors(stderr: Readable): string[] {
  const held: string[] = [];
  createInterface({ input: stderr }).on('line', (line) => {
    if (process.env.ELECTRON_ENABLE_LOGGING || !CHROMIUM_LOG_LINE.test(line)) process.stderr.write(`${line}\n`);
    else if (!/bus\.cc|object_proxy/.test(line) && held.push(line) > HELD_LINES) held.shift();
  });
  return held;
}

/** The switches for Chromium. The app contacts no host, and Chromium's sandbox cannot run as root. */
export function chromiumSwitches(env: NodeJS.ProcessEnv): string[] {
  const switches = ['--disable-background-networking', '--disable-component-update'];
  if (isRoot()) switches.push('--no-sandbox');
  if (process.platform === 'linux') switches.push(`--ozone-platform=${displayServer(env)}`);
  return switches;
}

/** Every shell in the app inherits its environment, so what `npm start` or the package's wrapper added must go. */
function appEnvironment(): NodeJS.ProcessEnv {
  const env = { ...process.env };
  delete env.ELECTRON_RUN_AS_NODE;
  if (!env.npm_lifecycle_event) return env;
  for (const name of Object.keys(env)) {
    if (/^(npm_.*|INIT_CWD|NODE|COLOR)$/.test(name)) delete env[name];
  }
  const isFromNpm = (folder: string): boolean => /\/(node_modules\/\.bin|node-gyp-bin)$/.test(folder);
  env.PATH &&= env.PATH.split(path.delimiter)
    .filter((folder) => !isFromNpm(folder))
    .join(path.delimiter);
  return env;
}

/** SIGKILL cannot be forwarded. A tiny shell waits on a pipe from this process, and ends the app when it closes. */
function endWithThisProcess(app: ChildProcess): void {
  const script = 'read -r _; kill "$1"';
  const watcher = spawn('/bin/sh', ['-c', script, 'mullion-watcher', String(app.pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  watcher.on('error', (error) => complain(`the window may outlive this command: ${error.message}`));
  app.once('exit', () => watcher.kill());
}

function explainFailure(held: string[]): void {
  for (const line of held) process.stderr.write(`${line}\n`);
  if (displayServer(process.env) === 'wayland')
    complain('this was under Wayland. MULLION_DISPLAY=x11 uses X11 instead.');
}

/** Chromium aborts where the system denies user namespaces and its helper is not set-user-id root. */
function explainAbort(executable: string, signal: string): void {
  complain(`the app has crashed (${signal}); tmux sessions keep running. ELECTRON_ENABLE_LOGGING=1 may show why.`);
  const helper = path.join(path.dirname(executable), 'chrome-sandbox');
  const stats = statSync(helper, { throwIfNoEntry: false });
  if (isRoot() || !stats || (stats.uid === 0 && stats.mode & SET_USER_ID)) return;
  complain(`if the lines above are about the sandbox, this system needs its helper to be set up:
  sudo chown root '${helper}' && sudo chmod 4755 '${helper}'`);
}

/** Runs the app until it quits. Resolves to the exit code for this process. */
export async function launchApp(args: string[]): Promise<number> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    complain(NO_DISPLAY);
    return 1;
  }
  const { executable, appArguments } = await findRuntime();
  // After `--`, Chromium takes nothing for a switch of its own.
  const app = spawn(executable, [...chromiumSwitches(process.env), ...appArguments, '--', ...args], {
    env: appEnvironment(),
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const held = holdChromiumErrors(app.stderr);
  app.once('spawn', () => endWithThisProcess(app));
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => app.kill(signal));

  return new Promise((resolve) => {
    app.once('error', (error) => {
      complain(`cannot start ${executable}: ${error.message}`);
      resolve(1);
    });
    app.once('exit', (code, signal) => {
      const finish = (): void => {
        app.stderr.destroy();
        const wasStopped = signal === 'SIGKILL' || FORWARDED_SIGNALS.some((name) => name === signal);
        if (code !== 0 && !wasStopped) explainFailure(held);
        if (signal === 'SIGTRAP' || signal === 'SIGABRT') explainAbort(executable, signal);
        resolve(signal ? 128 + constants.signals[signal] : (code ?? 1));
      };
      if (code === 0) finish();
      else setTimeout(finish, LAST_WORDS_MS);
    });
  });
}
