import { setTimeout as delay } from 'node:timers/promises';
import * as z from 'zod';
import { buildKeymap, chordsFor, COMMAND_NAMES, COMMANDS } from '../../../shared/settings/commands';
import type { Registry } from '../../sessions/registry';
import type { SettingsStore } from '../../storage/settings/store';
import type { Method } from '../dispatch';
import type { Screens } from '../host';
import { connectionParams, type Router } from './router';

/** A command that opens a dialog lasts until the user answers; the script gets its reply sooner. */
const COMMAND_PATIENCE_MS = 1000;

const runParams = connectionParams.extend({
  name: z.enum(COMMAND_NAMES, { error: ({ input }) => `no command is called ${JSON.stringify(input)}` }),
});

export function commandMethods(
  router: Router,
  registry: Registry,
  screens: Screens,
  store: SettingsStore,
): Record<string, Method> {
  return {
    'command.list': () => {
      const keymap = buildKeymap(process.platform === 'darwin', store.settings.keybindings);
      return {
        commands: COMMAND_NAMES.map((name) => ({ name, title: COMMANDS[name].title, keys: chordsFor(keymap, name) })),
      };
    },

    'command.run': router.method(runParams, async (backend, { name, connection }) => {
      // Commands act on what has the focus.
      if (connection !== undefined) registry.bringForward(backend);
      const running = screens.runCommand(name);
      // The reply must be out before the socket closes.
      if (name === 'app.quit') return void running.catch(() => undefined);
      await Promise.race([running, delay(COMMAND_PATIENCE_MS)]);
    }),
  };
}
