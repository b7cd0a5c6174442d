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
