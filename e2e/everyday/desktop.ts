import type { Notification } from 'electron';
import type { App } from '../support/app';

interface Recorded {
  opened: string[];
  beeps: number;
  notifications: Notification[];
}

declare global {
  /** In the app's main process. */
  var recorded: Recorded;
}

/** Stands in for the desktop around the app, so that a test opens no browser, editor or notification. */
export class Desktop {
  private constructor(private readonly app: App) {}

  static async replace(app: App): Promise<Desktop> {
    await app.electron.evaluate((electron) => {
      globalThis.recorded = { opened: [], beeps: 0, notifications: [] };
      electron.shell.openExternal = (url) => Promise.resolve(void recorded.opened.push(url));
      electron.shell.openPath = (path) => Promise.resolve(recorded.opened.push(path)).then(() => '');
      electron.shell.beep = () => void recorded.beeps++;
      electron.Notification.prototype.show = function () {
        recorded.notifications.push(this);
      };
    });
    return new Desktop(app);
  }

  /** The answer to every file dialog from now on. */
  chooseFile(file: string): Promise<void> {
    return this.app.electron.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = () => Promise.resolve({ canceled: false, filePath });
      dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [filePath] });
    }, file);
  }

  /** Links and files. */
  opened(): Promise<string[]> {
    return this.app.electron.evaluate(() => recorded.opened);
  }

  beeps(): Promise<number> {
    return this.app.electron.evaluate(() => recorded.beeps);
  }

  notifications(): Promise<{ title: string; body: string }[]> {
    return this.app.electron.evaluate(() => recorded.notifications.map(({ title, body }) => ({ title, body })));
  }

  clickNotification(): Promise<void> {
    return this.app.electron.evaluate(() => void recorded.notifications[0]?.emit('click'));
  }

  /** Clicks a command in the menu that is open. Resolves to whether it is there. */
  async pickFromMenu(command: string): Promise<boolean> {
    const item = this.app.page.locator(`[role=menuitem][data-command="${command}"]`);
    return (await item.isVisible()) && item.click().then(() => true);
  }

  clipboard(name: 'clipboard' | 'selection' = 'clipboard'): Promise<string> {
    return this.app.electron.evaluate(({ clipboard }, which) => {
      // Newer Electrons keep the primary selection apart; older ones take its name.
      const system = clipboard as unknown as SystemClipboard;
      return which === 'selection' && system.selection ? system.selection.readText() : system.readText(which);
    }, name);
  }

  setClipboard(text: string): Promise<void> {
    return this.app.electron.evaluate(({ clipboard }, contents) => clipboard.writeText(contents), text);
  }
}

interface SystemClipboard {
  readText(name?: string): string | Promise<string>;
  selection?: SystemClipboard;
}
