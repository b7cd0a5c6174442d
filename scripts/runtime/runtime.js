import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../lib/paths.js';
import { isExecutable } from '../lib/programs.js';
import { messageOf, report, step } from '../lib/report.js';
import { FALLBACK_VERSION, fallbackNotice, fetchFallback, HAS_FALLBACK } from './fallback.js';
import { fetchOfficial, officialVersion } from './official.js';

export const EXECUTABLE = process.platform === 'darwin' ? 'Electron.app/Contents/MacOS/Electron' : 'electron';

/**
 * Fills a cache folder in one rename, so an interrupted or a concurrent download leaves no half of a runtime.
 * @param {string} folder
 * @param {(scratch: string) => Promise<string>} fetchInto Resolves to the folder that it unpacked.
 */
async function fillCache(folder, fetchInto) {
  mkdirSync(cacheFolder(), { recursive: true });
  const scratch = mkdtempSync(path.join(cacheFolder(), 'download-'));
  const executable = path.join(folder, EXECUTABLE);
  try {
    const unpacked = await fetchInto(scratch);
    if (!existsSync(executable)) {
      rmSync(folder, { recursive: true, force: true });
      renameSync(unpacked, folder);
    }
    return executable;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const officialFolder = () =>
  path.join(cacheFolder(), `electron-${officialVersion()}-${process.platform}-${process.arch}`);
const fallbackFolder = () => path.join(cacheFolder(), `electron-${FALLBACK_VERSION}-fallback`);

/** @returns {string | undefined} The Electron executable that MULLION_ELECTRON names, or a cached one. */
export function findRuntime() {
  const chosen = process.env.MULLION_ELECTRON;
  if (chosen) {
    if (!isExecutable(chosen)) throw new Error(`MULLION_ELECTRON is ${chosen}, which is not an executable file`);
    return path.resolve(chosen);
  }
  return [officialFolder(), fallbackFolder()].map((folder) => path.join(folder, EXECUTABLE)).find(isExecutable);
}

/**
 * The first of: a runtime that is there, the official download, the fallback. Fetching one takes `unzip`.
 * @returns {Promise<string>} The Electron executable.
 */
export async function ensureRuntime() {
  const found = findRuntime();
  if (found) return found;

  const [version, official, fallback] = [officialVersion(), officialFolder(), fallbackFolder()];
  try {
    return await step(`downloading Electron ${version}`, () => fillCache(official, fetchOfficial));
  } catch (error) {
    const problem = `cannot download Electron ${version}`;
    if (!HAS_FALLBACK) {
      const advice = 'set MULLION_ELECTRON to an Electron executable, or ELECTRON_MIRROR to a mirror';
      throw new Error(`${problem} (${advice})`, { cause: error });
    }
    report(`${problem}: ${messageOf(error)}`);
  }
  const executable = await step('fetching the fallback runtime (196 MB)', () => fillCache(fallback, fetchFallback));
  report(fallbackNotice(fallback));
  return executable;
}

const RETRY_MS = 24 * 60 * 60 * 1000;

/** Whether the fallback is in use, and the official download has not been tried for a day. Notes that it is now. */
export function claimOfficialRetry() {
  if (findRuntime() !== path.join(fallbackFolder(), EXECUTABLE) || process.env.MULLION_ELECTRON) return false;
  const stamp = path.join(cacheFolder(), 'official-tried');
  if (Date.now() - statSync(existsSync(stamp) ? stamp : fallbackFolder()).mtimeMs < RETRY_MS) return false;
  writeFileSync(stamp, '');
  utimesSync(stamp, new Date(), new Date());
  return true;
}

/** Once it is in the cache, the next start uses it. */
export const downloadOfficial = () => fillCache(officialFolder(), fetchOfficial);
