import type { PaneAddress, PaneContents } from '../../shared/ipc/window-api';
import type { CommandName } from '../../shared/settings/commands';
import type { Method } from './dispatch';
import type { SubscriptionFilter } from './subscription';

/** What the control socket needs from the app. */
export interface ControlHost {
  /** Every method but `subscribe`. One may return a promise, and throws RpcError to choose its error. */
  methods: Record<string, Method>;
  /** Throws RpcError if the filter names something unknown; otherwise publishes fresh snapshots of its panes. */
  prepareSubscription(filter: SubscriptionFilter): Promise<void>;
  /** The answers of `wantsOutput` may have changed. */
  subscriptionsChanged(): void;
}

/** What the methods need from the desktop windows. */
export interface Screens {
  describe(): { id: number; focused: boolean; tabs: { connection: number; window: number }[] }[];
  readPane(params: PaneAddress & { history: boolean; styles: boolean }): Promise<PaneContents>;
  /** A script has typed this, and local echo should treat it as it does keys. */
  typed(params: PaneAddress & { text: string }): void;
  /** In the focused window. */
  runCommand(name: CommandName): Promise<void>;
}
