/** What would tell a program that it runs inside tmux or Electron. */
const NOT_THE_USERS =
  /^(TMUX|TMUX_PANE|TERM_PROGRAM_VERSION|ELECTRON_.*|CHROME_DESKTOP|FC_FONTATIONS|ORIGINAL_XDG_CURRENT_DESKTOP)$/;

/** The environment for the user's programs: as the app got it, without what Electron does before the app loads. */
export function environmentFrom(own: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(own).filter(([name]) => !NOT_THE_USERS.test(name)));
  const desktop = own.ORIGINAL_XDG_CURRENT_DESKTOP;
  if (desktop !== undefined && desktop !== 'undefined') env.XDG_CURRENT_DESKTOP = desktop;
  if (env.DBUS_SESSION_BUS_ADDRESS === 'disabled:') delete env.DBUS_SESSION_BUS_ADDRESS;
  return { ...env, TERM: 'xterm-256color', COLORTERM: 'truecolor', TERM_PROGRAM: 'Mullion' };
}

/** Taken as the app loads. Chromium later sets `GDK_BACKEND` and more, which would change every program in a pane. */
export const CHILD_ENVIRONMENT = environmentFrom(process.env);
