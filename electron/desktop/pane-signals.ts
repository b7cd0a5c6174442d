import type { PaneAddress } from '../../shared/ipc/window-api';
import type { PaneSignal } from '../../shared/model/session';
import type { Registry } from '../sessions/registry';
import type { SettingsStore } from '../storage/settings/store';
import { writeClipboard } from './clipboard';
import type { OverviewDisplay } from './overview-display';
import type { Windows } from './windows';

const BELL_MS = 200;
const NESTED_CONTROL_MODE =
  '“tmux -CC” cannot open tabs from inside a tmux pane. Press Enter to leave it, then use Connect, or type it in a plain shell tab.';

/** Does what a pane's output asks of the app: bells, marks, notifications and clipboard writes. */
export class PaneSignals {
  private lastBellAt = 0;

  constructor(
    private readonly desktop: { registry: Registry; windows: Windows; store: SettingsStore; display: OverviewDisplay },
  ) {}

  handle({ connection, pane }: PaneAddress, signal: PaneSignal): void {
    const address = { connection, pane };
    const { page } = this.desktop.windows.ofPane(address);
    switch (signal.kind) {
      case 'activity':
        return page.tell('attention', { ...address, kind: 'activity' });
      case 'bell':
        if (performance.now() - this.lastBellAt < BELL_MS) return;
        this.lastBellAt = performance.now();
        return page.tell('attention', { ...address, kind: 'bell' });
      case 'image':
        return page.tell('expectImage', address);
      case 'clipboard':
        if (this.desktop.store.settings.clipboardWrite) void writeClipboard('clipboard', signal.text);
        return;
      case 'nested-control-mode':
        return page.tell('toast', { level: 'error', sticky: true, text: NESTED_CONTROL_MODE });
      case 'notification':
        return this.notify(address, signal.title, signal.body);
    }
  }

  private notify(address: PaneAddress, title: string, body: string): void {
    const { windows, store, registry } = this.desktop;
    if (windows.isInSight(address) || !store.settings.notifications) return;
    const { host, name } = registry.get(address.connection)?.info ?? {};
    windows.ofPane(address).page.tell('attention', { ...address, kind: 'bell' });
    this.desktop.display.notify(title || [host, name].filter(Boolean).join(': '), body, () => {
      windows.ofPane(address).focus();
      windows.ofPane(address).page.tell('reveal', address);
    });
  }
}
