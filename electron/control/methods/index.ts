import { setTimeout as delay } from 'node:timers/promises';
import type { Overview } from '../../sessions/overview/overview';
import type { Registry } from '../../sessions/registry';
import type { Restorer } from '../../sessions/restore/restorer';
import type { Transfers } from '../../sessions/transfers';
import type { SettingsStore } from '../../storage/settings/store';
import type { ControlHost, Screens } from '../host';
import { catchUp } from './catch-up';
import { commandMethods } from './commands';
import { connectionMethods } from './connections';
import { layoutMethods } from './layouts';
import { paneMethods } from './panes';
import { remoteMethods } from './remote';
import { restoreMethods } from './restore';
import { Router } from './router';
import { prepareSubscription } from './subscribing';

/** A script that has just connected expects that server in the list, but a slow host must not hold the list up. */
const ATTACH_PATIENCE_MS = 300;

export interface Services {
  registry: Registry;
  screens: Screens;
  store: SettingsStore;
  overview: Overview;
  restorer: Restorer;
  transfers: Transfers;
}

/** The control socket's methods, as docs/api.md lists them. */
export function controlHost({ registry, screens, store, overview, transfers, restorer }: Services): ControlHost {
  const router = new Router(registry);
  return {
    methods: {
      ...connectionMethods(router, registry, screens),
      ...paneMethods(router, screens),
      ...layoutMethods(router),
      ...restoreMethods(restorer),
      ...remoteMethods(router, transfers),
      ...commandMethods(router, registry, screens, store),
      async 'sessions.list'() {
        await Promise.race([
          Promise.all(registry.shown.map((backend) => catchUp(backend, []))),
          delay(ATTACH_PATIENCE_MS),
        ]);
        return { sessions: await overview.freshSessions() };
      },
      'settings.get': () => ({ settings: store.settings, problems: store.problems }),
    },
    prepareSubscription: (filter) => prepareSubscription(registry, filter),
    subscriptionsChanged: () => registry.all.forEach((connection) => connection.audienceChanged()),
  };
}
