import { app, powerMonitor, type BrowserWindow } from 'electron';
import type { Registry } from '../sessions/registry';
import { ShellBackend } from '../sessions/shell/shell-backend';
import type { SettingsStore } from '../storage/settings/store';
import type { AppWindow } from './app-window';
import type { Windows } from './windows';

/** Asks before closing a window or quitting ends a program. A signal or a logout quits without a question. */
export class CloseGuard {
  private isQuitting = false;

  constructor(private readonly desktop: { registry: Registry; windows: Windows; store: SettingsStore }) {
    // On macOS the Dock's Quit comes this way too, and must ask like any other.
    app.on('before-quit', (event) => {
      if (process.platform !== 'darwin' || this.isQuitting) return void (this.isQuitting = true);
      event.preventDefault();
      void this.quit();
    });
    powerMonitor.on('shutdown', () => (this.isQuitting = true));
  }

  guard(window: AppWindow, browser: BrowserWindow): void {
    const { windows } = this.desktop;
    let isAsking = false;
    const close = (): void => (windows.all.length > 1 ? windows.close(window) : this.quitNow());
    browser.on('close', (event) => {
      if (this.isQuitting) return;
      event.preventDefault();
      // Closing a second time is the way out when the page hangs and shows no question.
      if (isAsking) return close();
      isAsking = true;
      void this.agrees(window, windows.all.length > 1 ? [window] : undefined).then((agrees) => {
        isAsking = false;
        if (agrees) close();
      });
    });
  }

  async quit(): Promise<void> {
    if (await this.agrees(this.desktop.windows.lead)) this.quitNow();
  }

  private quitNow(): void {
    this.isQuitting = true;
    setImmediate(() => app.quit());
  }

  /** tmux sessions outlive their windows, and plain shells do not. */
  private async agrees(asker: AppWindow, closing?: AppWindow[]): Promise<boolean> {
    const { registry, windows, store } = this.desktop;
    const shown = (closing ?? windows.all).flatMap((window) => windows.shownIn(window));
    const shells = shown
      .map(({ connection }) => registry.get(connection))
      .filter((backend) => backend instanceof ShellBackend);
    const programs = new Set((await Promise.all(shells.map((shell) => shell.runningPrograms()))).flat());
    if (programs.size === 0 || !store.settings.confirmClose) return true;
    return asker.confirm(
      `${closing ? 'Close this window' : 'Quit Mullion'}? This ends ${[...programs].join(', ')}.`,
      closing ? 'Close' : 'Quit',
    );
  }
}
