import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';

/** A package's wrapper keeps copies under these names, because Electron's fuses remove the originals. */
const KEPT_PREFIX = 'MULLION_KEPT_';
const LOGIN_PATIENCE_MS = 5000;

/** What would tell a program that it runs inside tmux or Electron. */
const NOT_THE_USERS =
  /^(TMUX|TMUX_PANE|TERM_PROGRAM_VERSION|ELECTRON_.*|CHROME_DESKTOP|FC_FONTATIONS|ORIGINAL_XDG_CURRENT_DESKTOP)$/;

/** The environment for the user's programs: as the app got it, without what Electron does before the app loads. */
export function environmentFrom(own: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(own).filter(([name]) => !NOT_THE_USERS.test(name)));
  const desktop = own.ORIGINAL_XDG_CURRENT_DESKTOP;
  if (desktop !== undefined && desktop !== 'undefined') env.XDG_CURRENT_DESKTOP = desktop;
  if (env.DBUS_SESSION_BUS_ADDRESS === 'disabled:') delete env.DBUS_SESSION_BUS_ADDRESS;
  for (const name of Object.keys(env).filter((candidate) => candidate.startsWith(KEPT_PREFIX))) {
    if (env[name]) env[name.slice(KEPT_PREFIX.length)] = env[name];
    delete env[name];
  }
  return { ...env, TERM: 'xterm-256color', COLORTERM: 'truecolor', TERM_PROGRAM: 'Mullion' };
}

/** An app that Finder or the Dock starts has a bare `PATH` and no `LANG`. The login shell knows the user's. */
export function withLoginSettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  let printed = '';
  try {
    const options = { env, timeout: LOGIN_PATIENCE_MS, encoding: 'utf8', stdio: 'pipe' } as const;
    const shell = env.SHELL || userInfo().shell || '/bin/sh';
    printed = execFileSync(shell, ['-i', '-l', '-c', 'echo; /usr/bin/env'], options);
  } catch {
    // A profile that fails or hangs must not keep the app from starting.
  }
  const found = [...printed.matchAll(/^(PATH|LANG|LC_[A-Z]+)=(.+)$/gm)].map(([, name, value]) => [name!, value]);
  return { LANG: 'en_US.UTF-8', ...env, ...(Object.fromEntries(found) as NodeJS.ProcessEnv) };
}

const isFromFinder = process.platform === 'darwin' && process.env.TERM === undefined;

/** Taken as the app loads. Chromium later sets `GDK_BACKEND` and more, which would change every program in a pane. */
export const CHILD_ENVIRONMENT = environmentFrom(isFromFinder ? withLoginSettings(process.env) : process.env);
