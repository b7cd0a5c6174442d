// npm run dev -- ARGS: runs the app, and restarts it after each change that builds. tmux keeps the work meanwhile.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { buildStale } from './build/build.js';
import { endWithNpm, restoreUsersEditor, returnToUsersFolder } from './lib/npm-script.js';
import { fromRoot } from './lib/paths.js';
import { messageOf, report, runScript } from './lib/report.js';
import { prepareLaunch } from './setup/app.js';

const WATCHED_FOLDERS = ['shared', 'electron', 'renderer', 'assets'];
/** An editor's save, or a checkout, is a burst of changes. */
const SETTLE_MS = 100;

/** @param {number | null} code */
const exitWithApp = (code) => process.exit(code ?? 1);

function startApp() {
  const args = [fromRoot('dist/cli.cjs'), ...process.argv.slice(2)];
  return spawn(process.execPath, args, { stdio: 'inherit' }).on('exit', exitWithApp);
}

await runScript(async () => {
  returnToUsersFolder();
  restoreUsersEditor();
  endWithNpm();
  await prepareLaunch();

  let app = startApp();
  process.on('exit', () => app.kill());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

  async function rebuildAndRestart() {
    if ((await buildStale()).length === 0) return;
    app.off('exit', exitWithApp).kill();
    await once(app, 'exit');
    app = startApp();
  }

  let isQueued = false;
  let queue = Promise.resolve();
  function onChange() {
    if (isQueued) return;
    isQueued = true;
    queue = queue.then(async () => {
      await delay(SETTLE_MS);
      isQueued = false;
      await rebuildAndRestart().catch((error) => report(messageOf(error)));
    });
  }

  for (const folder of WATCHED_FOLDERS) watch(fromRoot(folder), { recursive: true }, onChange);
  report(`watching ${WATCHED_FOLDERS.join(', ')}`);
});
