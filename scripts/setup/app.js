import { isCheckout } from '../lib/paths.js';
import { messageOf, report } from '../lib/report.js';
import { ensureRuntime } from '../runtime/runtime.js';
import { ensureNodePty, ensureNpmPackages } from './npm-packages.js';
import { ELECTRON_LIBRARIES, TMUX } from './requirements.js';
import { ensureSystemPackages } from './system-packages.js';

/**
 * Brings the bundles of a checkout up to date. An installed package comes with its own.
 * @param {string[]} [bundleNames] All of them by default.
 */
export async function ensureBuilt(bundleNames) {
  if (!isCheckout()) return;
  await ensureNpmPackages();
  const { buildStale } = await import('../build/build.js');
  await buildStale(bundleNames);
}

/**
 * Everything that the app needs in order to run.
 * @param {import('./requirements.js').Requirement[]} [requirements] More system packages, asked for in the same breath.
 * @returns {Promise<string>} The Electron executable.
 */
export async function prepareApp(requirements = []) {
  await ensureSystemPackages([...ELECTRON_LIBRARIES, ...requirements]);
  await ensureBuilt();
  await ensureNodePty();
  return ensureRuntime();
}

/**
 * What `launchApp` calls before it opens a window, so commands that open none pay for none of this.
 * @returns {Promise<string>} The Electron executable.
 */
export async function prepareLaunch() {
  if (isCheckout()) {
    await ensureSystemPackages([TMUX]).catch((error) => report(`${messageOf(error)}\nCarrying on without tmux.`));
  }
  return prepareApp();
}
