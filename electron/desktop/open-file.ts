import { existsSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { shell } from 'electron';
import { CHILD_ENVIRONMENT } from '../transport/environment';
import type { Desktop } from './desktop';

const OPEN_PATIENCE_MS = 10_000;

function isOnPath(program: string): boolean {
  return (CHILD_ENVIRONMENT.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/** `editor` is a shell command, as `$EDITOR` is: it may have arguments. */
function editInTab(desktop: Desktop, editor: string, path: string): void {
  desktop.registry.openShell(['/bin/sh', '-c', `exec ${editor} "$0"`, path], dirname(path)).rename(basename(path));
}

async function desktopOpens(desktop: Desktop, path: string): Promise<boolean> {
  // Without xdg-open, Electron never answers.
  if (process.platform === 'linux' && !isOnPath('xdg-open')) return false;
  // A desktop that has no editor for the file takes long to say so.
  desktop.toast({ level: 'info', text: `Opening ${path}` });
  // xdg-open may run for as long as the editor does.
  return (await Promise.race([shell.openPath(path), delay(OPEN_PATIENCE_MS, '')])) === '';
}

/** Opens a text file in the user's editor, or else the desktop's, or else any that a terminal can run. */
export async function openFile(desktop: Desktop, path: string): Promise<void> {
  const chosen = CHILD_ENVIRONMENT.VISUAL || CHILD_ENVIRONMENT.EDITOR;
  if (!chosen && (await desktopOpens(desktop, path))) return;
  const editor = chosen || ['nano', 'vim', 'vi'].find(isOnPath);
  if (editor) editInTab(desktop, editor, path);
  else desktop.toast({ level: 'error', text: `No editor was found for ${path}. Set EDITOR to one.` });
}
