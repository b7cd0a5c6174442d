import { computed } from '@preact/signals';
import { chordsFor, COMMAND_NAMES, COMMANDS, type CommandName } from '../../shared/settings/commands';
import { failedGestures, holdKeysDuring } from '../keys/hold';
import { keymap } from '../state/appearance';
import { pickAndRun, type Entry } from '../state/overlay';
import { showError } from '../state/toasts';
import { takeTheLead } from './context';
import { EDIT_COMMANDS } from './edit';
import { FILE_COMMANDS } from './files';
import { PANE_COMMANDS } from './pane';
import { allPlaces } from './places';
import { SESSION_COMMANDS } from './session';
import { TAB_COMMANDS } from './tab';
import { VIEW_COMMANDS } from './view';

function commandEntries(): Entry[] {
  return COMMAND_NAMES.filter((name) => name !== 'view.palette').map((name) => ({
    label: COMMANDS[name].title,
    detail: COMMANDS[name].menu,
    keys: chordsFor(keymap.value, name)[0],
    run: () => runCommand(name),
  }));
}

const HANDLERS: Record<CommandName, () => unknown> = {
  ...SESSION_COMMANDS,
  ...EDIT_COMMANDS,
  ...VIEW_COMMANDS,
  ...TAB_COMMANDS,
  ...PANE_COMMANDS,
  ...FILE_COMMANDS,
  'view.palette': async () => {
    const [commands, places] = [commandEntries(), await allPlaces()];
    await pickAndRun(
      'Run a command, or go somewhere',
      computed(() => [...commands, ...places.value]),
    );
  },
  'view.goTo': async () => pickAndRun('Go to a pane, tab or session', await allPlaces()),
};

export function runCommand(name: CommandName): Promise<void> {
  takeTheLead();
  const run = async (): Promise<void> => {
    try {
      await HANDLERS[name]();
    } catch (error) {
      failedGestures.value++;
      throw error;
    }
  };
  return holdKeysDuring(run());
}

/** An event handler that runs a command. */
export function commandHandler(name: CommandName): () => void {
  return () => void runCommand(name).catch(showError);
}

/** A command's title with its keys, for a tooltip. */
export function commandHint(name: CommandName): string {
  const [chord] = chordsFor(keymap.value, name);
  return COMMANDS[name].title + (chord ? ` (${chord})` : '');
}
