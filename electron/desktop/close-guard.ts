import { app, powerMonitor, type BrowserWindow } from 'electron';
import { ShellBackend } from '../sessions/shell/shell-backend';
import type { Hub } from './hub';

/** tmux sessions outlive the app, and plain shells do not. */
async function userAgreesToQuit(hub: Hub): Promise<boolean> {
  const shells = hub.registry.shown.filter((connection) => connection instanceof ShellBackend);
  const programs = new Set((await Promise.all(shells.map((shell) => shell.runningPrograms()))).flat());
  if (programs.size === 0 || !hub.settings().confirmClose) return true;
  const title = `Quit Mullion? This ends ${[...programs].join(', ')}.`;
  // A page that has crashed cannot ask.
  const answer = await hub.window.ask('dialog', { kind: 'confirm', title, action: 'Quit' }).catch(() => 'yes');
  return answer !== null;
}

/** Asks before closing the window ends a program. A signal or a logout quits without a question. */
export function guardClosing(hub: Hub, window: BrowserWindow): void {
  let isQuitting = false;
  let isAsking = false;
  // On macOS the Dock's Quit comes this way too, and must ask like any other.
  app.on('before-quit', () => (isQuitting ||= process.platform !== 'darwin'));
  powerMonitor.on('shutdown', () => (isQuitting = true));
  window.on('close', (event) => {
    // Closing a second time is the way out when the page hangs and shows no question.
    if (isQuitting || isAsking) return;
    event.preventDefault();
    isAsking = true;
    void userAgreesToQuit(hub).then((agrees) => {
      isAsking = false;
      isQuitting = agrees;
      if (agrees) setImmediate(() => app.quit());
    });
  });
}
