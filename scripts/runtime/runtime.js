import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../lib/paths.js';
import { isExecutable } from '../lib/programs.js';
import { messageOf, report, step } from '../lib/report.js';
import { UNZIP } from '../setup/requirements.js';
import { ensureSystemPackages } from '../setup/system-packages.js';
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

/**
 * The first of: MULLION_ELECTRON, a cached runtime, the official download, the fallback.
 * @returns {Promise<string>} The Electron executable.
 */
export async function ensureRuntime() {
  const chosen = process.env.MULLION_ELECTRON;
  if (chosen) {
    if (!isExecutable(chosen)) throw new Error(`MULLION_ELECTRON is ${chosen}, which is not an executable file`);
    return path.resolve(chosen);
  }

  const version = officialVersion();
  const official = path.join(cacheFolder(), `electron-${version}-${process.platform}-${process.arch}`);
  const fallback = path.join(cacheFolder(), `electron-${FALLBACK_VERSION}-fallback`);
  const cached = [official, fallback].map((folder) => path.join(folder, EXECUTABLE)).find(isExecutable);
  if (cached) return cached;

  await ensureSystemPackages([UNZIP]);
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
