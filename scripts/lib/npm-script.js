import { readFileSync } from 'node:fs';

const PARENT_CHECK_MS = 500;

/** npm runs a script in the project's root, but the user's relative paths mean the folder where they ran npm. */
export function returnToUsersFolder() {
  const folder = process.env.INIT_CWD;
  if (!folder) return;
  process.chdir(folder);
  process.env.PWD = folder;
}

function environmentOfNpm() {
  try {
    return readFileSync(`/proc/${process.ppid}/environ`, 'utf8').split('\0');
  } catch {
    // Only Linux can tell.
    return [];
  }
}

/** npm sets EDITOR, to vi if the user has none. That would reach every pane, and give a new tmux server vi keys. */
export function restoreUsersEditor() {
  if (!process.env.npm_lifecycle_event || process.env.EDITOR !== 'vi') return;
  if (!environmentOfNpm().includes('EDITOR=vi')) delete process.env.EDITOR;
}

/** npm passes most signals on, but cannot pass on its own SIGKILL. */
export function endWithNpm() {
  const npm = process.ppid;
  const check = setInterval(() => {
    if (process.ppid === npm) return;
    clearInterval(check);
    process.kill(process.pid, 'SIGTERM');
  }, PARENT_CHECK_MS);
  check.unref();
}
