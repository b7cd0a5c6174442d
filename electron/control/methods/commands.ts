import { setTimeout as delay } from 'node:timers/promises';
import * as z from 'zod';
import { buildKeymap, chordsFor, COMMAND_NAMES, COMMANDS } from '../../../shared/settings/commands';
import type { SessionContext } from '../../sessions/backend';
import type { Registry } from '../../sessions/registry';
import type { SettingsStore } from '../../storage/settings/store';
import type { Method } from '../dispatch';
import { connectionParams, type Router } from './router';

/** A command that opens a dialog lasts until the user answers; the script gets its reply sooner. */
const COMMAND_PATIENCE_MS = 1000;

const runParams = connectionParams.extend({
  name: z.enum(COMMAND_NAMES, { error: ({ input }) => `no command is called ${JSON.stringify(input)}` }),
});

export function commandMethods(
  router: Router,
  registry: Registry,
  window: SessionContext['window'],
  store: SettingsStore,
): Record<string, Method> {
  return {
    'command.list': () => {
      const keymap = buildKeymap(process.platform === 'darwin', store.settings.keybindings);
      return {
        commands: COMMAND_NAMES.map((name) => ({ name, title: COMMANDS[name].title, keys: chordsFor(keymap, name) })),
      };
    },

    'command.run': router.method(runParams, async ({ info }, { name, connection }) => {
      // Commands act on what has the focus.
      if (connection !== undefined) window.tell('links', { links: registry.links, focus: info.id });
      // The reply must be out before the socket closes.
      if (name === 'app.quit') return window.tell('command', name);
      await Promise.race([window.ask('command', name), delay(COMMAND_PATIENCE_MS)]);
    }),
  };
}
