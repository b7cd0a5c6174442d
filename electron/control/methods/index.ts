import type { Registry } from '../../sessions/registry';
import type { SettingsStore } from '../../storage/settings/store';
import type { ControlHost, Screens } from '../host';
import { commandMethods } from './commands';
import { connectionMethods } from './connections';
import { layoutMethods } from './layouts';
import { paneMethods } from './panes';
import { Router } from './router';
import { prepareSubscription } from './subscribing';

/** The control socket's methods, as docs/api.md lists them. */
export function controlHost(registry: Registry, screens: Screens, store: SettingsStore): ControlHost {
  const router = new Router(registry);
  return {
    methods: {
      ...connectionMethods(router, registry, screens),
      ...paneMethods(router, screens),
      ...layoutMethods(router),
      ...commandMethods(router, registry, screens, store),
      'settings.get': () => ({ settings: store.settings, problems: store.problems }),
    },
    prepareSubscription: (filter) => prepareSubscription(registry, filter),
    subscriptionsChanged: () => registry.all.forEach((connection) => connection.audienceChanged()),
  };
}
