import type { SessionContext } from '../../sessions/backend';
import type { Registry } from '../../sessions/registry';
import type { SettingsStore } from '../../storage/settings/store';
import type { ControlHost } from '../host';
import { commandMethods } from './commands';
import { connectionMethods } from './connections';
import { layoutMethods } from './layouts';
import { paneMethods } from './panes';
import { Router } from './router';
import { prepareSubscription } from './subscribing';

/** The control socket's methods, as docs/api.md lists them. */
export function controlHost(registry: Registry, window: SessionContext['window'], store: SettingsStore): ControlHost {
  const router = new Router(registry);
  return {
    methods: {
      ...connectionMethods(router, registry),
      ...paneMethods(router, window),
      ...layoutMethods(router),
      ...commandMethods(router, registry, window, store),
      'settings.get': () => ({ settings: store.settings, problems: store.problems }),
    },
    prepareSubscription: (filter) => prepareSubscription(registry, filter),
    subscriptionsChanged: () => registry.all.forEach((connection) => connection.audienceChanged()),
  };
}
