import { existsSync, unwatchFile, watch, watchFile } from 'node:fs';
import { basename, dirname } from 'node:path';
import { linkChain } from './links';

/** Editors save in steps (truncate and write, or move away and create); only the outcome matters. */
const SETTLE_MS = 50;
const POLL_MS = 1000;

/** As the last part of a path, it stands for everything in that folder. */
export const ANY_ENTRY = '*';

type Stop = () => void;

/** Watches the nearest folder that exists, since a watch on the file itself dies when an editor replaces it. */
function watchEntry(path: string, onEvent: () => void): Stop {
  let entry = path;
  while (!existsSync(dirname(entry)) && dirname(entry) !== entry) entry = dirname(entry);
  const folder = dirname(entry);
  try {
    const watcher = watch(folder, { persistent: false }, (_, name) => {
      // The folder's own name comes when it is removed or moved.
      if (name === null || basename(entry) === ANY_ENTRY || name === basename(entry) || name === basename(folder))
        onEvent();
    });
    watcher.on('error', onEvent);
    return () => watcher.close();
  } catch {
    // The system has run out of watches, or the file system has none.
    const listener = (): void => onEvent();
    watchFile(path, { persistent: false, interval: POLL_MS }, listener);
    return () => unwatchFile(path, listener);
  }
}

/** Calls back when what `path` names may have changed. It may be a link, and it or its folders may not exist yet. */
export function watchPath(path: string, onChange: () => void): Stop {
  let stops: Stop[] = [];
  let timer: NodeJS.Timeout | undefined;

  function rewatch(): void {
    const previous = stops;
    stops = linkChain(path).map((step) => watchEntry(step, settle));
    for (const stop of previous) stop();
  }

  function settle(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      rewatch();
      onChange();
    }, SETTLE_MS).unref();
  }

  rewatch();
  return () => {
    clearTimeout(timer);
    for (const stop of stops) stop();
  };
}
