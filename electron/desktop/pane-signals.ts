import type { BrowserWindow } from 'electron';
import type { PaneSignal } from '../../shared/model/session';
import type { Settings } from '../../shared/settings/settings';
import type { Backend, SessionContext } from '../sessions/backend';
import { writeClipboard } from './clipboard';
import { Notifier } from './notifier';

const BELL_MS = 200;
const NESTED_CONTROL_MODE =
  '“tmux -CC” cannot open tabs from inside a tmux pane. Press Enter to leave it, then use Connect, or type it in a plain shell tab.';

interface Desk {
  window: SessionContext['window'];
  browserWindow: BrowserWindow | undefined;
  settings(): Settings;
}

/** Does what a pane's output asks of the app: bells, marks, notifications and clipboard writes. */
export class PaneSignals {
  private readonly notifier = new Notifier();
  private lastBellAt = 0;

  constructor(private readonly desk: Desk) {}

  handle(source: Backend, pane: number, signal: PaneSignal): void {
    const { window } = this.desk;
    const address = { connection: source.info.id, pane };
    switch (signal.kind) {
      case 'activity':
        return window.tell('attention', { ...address, kind: 'activity' });
      case 'bell':
        if (performance.now() - this.lastBellAt < BELL_MS) return;
        this.lastBellAt = performance.now();
        return window.tell('attention', { ...address, kind: 'bell' });
      case 'image':
        return window.tell('expectImage', address);
      case 'clipboard':
        if (this.desk.settings().clipboardWrite) void writeClipboard('clipboard', signal.text);
        return;
      case 'nested-control-mode':
        return window.tell('toast', { level: 'error', sticky: true, text: NESTED_CONTROL_MODE });
      case 'notification':
        return this.notify(source, pane, signal.title, signal.body);
    }
  }

  private notify({ info, demand }: Backend, pane: number, title: string, body: string): void {
    const { window, browserWindow } = this.desk;
    const address = { connection: info.id, pane };
    const isInSight = browserWindow?.isFocused() && demand.visible.includes(pane);
    if (isInSight || !this.desk.settings().notifications) return;
    window.tell('attention', { ...address, kind: 'bell' });
    this.notifier.show(title || [info.host, info.name].filter(Boolean).join(': '), body, () => {
      browserWindow?.show();
      window.tell('reveal', address);
    });
  }
}
