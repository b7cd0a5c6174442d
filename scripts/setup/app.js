import { spawn } from 'node:child_process';
import { fromRoot, isCheckout } from '../lib/paths.js';
import { messageOf, report } from '../lib/report.js';
import { claimOfficialRetry, ensureRuntime, findRuntime } from '../runtime/runtime.js';
import { ensureNodePty, ensureNpmPackages, nodePtyLoads } from './npm-packages.js';
import { COMPILER, ELECTRON_LIBRARIES, TMUX, UNZIP } from './requirements.js';
import { ensureSystemPackages, MissingPackages } from './system-packages.js';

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

/** The system packages of all the steps still to come, so that the user is asked once. */
function appRequirements() {
  return [...(nodePtyLoads() ? [] : COMPILER), ...(findRuntime() ? [] : [UNZIP]), ...ELECTRON_LIBRARIES];
}

/**
 * Everything that the app needs in order to run.
 * @param {import('./requirements.js').Requirement[]} [requirements] More system packages, asked for in the same breath.
 * @returns {Promise<string>} The Electron executable.
 */
export async function prepareApp(requirements = []) {
  await ensureBuilt();
  await ensureSystemPackages([...appRequirements(), ...requirements]);
  await ensureNodePty();
  return ensureRuntime();
}

/**
 * What `launchApp` calls before it opens a window, so commands that open none pay for none of this.
 * @returns {Promise<string>} The Electron executable.
 */
export async function prepareLaunch() {
  if (claimOfficialRetry()) {
    spawn(process.execPath, [fromRoot('scripts/runtime/upgrade.js')], { detached: true, stdio: 'ignore' }).unref();
  }
  try {
    return await prepareApp(isCheckout() ? [TMUX] : []);
  } catch (error) {
    if (!(error instanceof MissingPackages) || error.missing.some((requirement) => requirement !== TMUX)) throw error;
    report(`${messageOf(error)}\nCarrying on without tmux.`);
    return prepareApp();
  }
}
