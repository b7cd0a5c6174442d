// A stamp records the files that went into a bundle and came out of it, so staleness costs one stat per file.
import { statSync } from 'node:fs';
import { writeAtomically } from '../lib/files.js';
import { fromRoot, readJson } from '../lib/paths.js';

/** @typedef {Record<string, string>} Stamp Paths from the project's root, to fingerprints. */

/** @param {string} bundleName */
const stampFile = (bundleName) => fromRoot('dist/.stamps', `${bundleName}.json`);

/** @param {string} file */
const statOf = (file) => statSync(fromRoot(file), { throwIfNoEntry: false });

/** @param {string} file */
function fingerprint(file) {
  const stats = statOf(file);
  return stats ? `${stats.mtimeMs} ${stats.size}` : 'absent';
}

/**
 * @param {string} bundleName
 * @returns {Stamp | undefined}
 */
export function readStamp(bundleName) {
  try {
    return readJson(stampFile(bundleName));
  } catch {
    return undefined;
  }
}

/** @param {string} bundleName */
export function isStale(bundleName) {
  const stamp = readStamp(bundleName);
  return !stamp || Object.entries(stamp).some(([file, recorded]) => fingerprint(file) !== recorded);
}

/**
 * @param {string} bundleName
 * @param {{inputs: string[], outputs: string[], startedAt: number}} build
 */
export function writeStamp(bundleName, { inputs, outputs, startedAt }) {
  /** @type {Stamp} */
  const stamp = Object.fromEntries([...inputs, ...outputs].map((file) => [file, fingerprint(file)]));
  const finishedAt = Date.now();
  for (const file of inputs) {
    const modifiedAt = statOf(file)?.mtimeMs ?? 0;
    if (modifiedAt >= startedAt && modifiedAt <= finishedAt) stamp[file] = 'changed during the build';
  }
  writeAtomically(stampFile(bundleName), JSON.stringify(stamp));
}
