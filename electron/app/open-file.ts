import { existsSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { shell } from 'electron';
import { CHILD_ENVIRONMENT } from '../connection/environment';
import type { Hub } from './hub';

function isOnPath(program: string): boolean {
  return (CHILD_ENVIRONMENT.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/** A shell command, as `$EDITOR` is: it may have arguments. */
function terminalEditor(): string | undefined {
  const chosen = CHILD_ENVIRONMENT.VISUAL || CHILD_ENVIRONMENT.EDITOR;
  if (chosen) return chosen;
  // Without xdg-open, Electron opens nothing and reports nothing.
  return process.platform === 'linux' && !isOnPath('xdg-open') ? ['nano', 'vim', 'vi'].find(isOnPath) : undefined;
}

/** Opens a text file in the user's editor, in a tab of its own, or else leaves it to the desktop. */
export function openFile(hub: Hub, path: string): void {
  const editor = terminalEditor();
  if (editor !== undefined) {
    hub.registry.openShell(['/bin/sh', '-c', `exec ${editor} "$0"`, path], dirname(path)).rename(basename(path));
    return;
  }
  // Many desktops have no editor for JSON, and take long to say so.
  hub.window.tell('toast', { level: 'info', text: `Opening ${path}` });
  void shell
    .openPath(path)
    .then((failure) => failure && hub.window.tell('toast', { level: 'error', text: `${path}: ${failure}` }));
}
