// Electron starts here. This runs the bundle of main.ts from the bytecode that V8 made of it the last time.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { writeFileAtomically } from './storage/files/atomic';
import { configFolder } from './storage/settings/paths';

/** By then the functions that a start needs have been compiled, and so get into the cache. */
const SAVE_AFTER_MS = 3000;
const HASH_BYTES = 20;

const bundleFile = join(__dirname, 'main.cjs');
const cacheFile = join(configFolder(), 'chromium', 'main.bytecode');
const source = readFileSync(bundleFile, 'utf8');

/** V8 checks only its own version and the source's length, and would crash on damaged bytecode. */
const hashOf = (bytecode: Buffer): Buffer => createHash('sha1').update(source).update(bytecode).digest();

function readCache(): Buffer | undefined {
  try {
    const stored = readFileSync(cacheFile);
    const bytecode = stored.subarray(HASH_BYTES);
    return hashOf(bytecode).equals(stored.subarray(0, HASH_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(bytecode: Buffer): void {
  try {
    writeFileAtomically(cacheFile, Buffer.concat([hashOf(bytecode), bytecode]), 0o600);
  } catch {
    // Without the cache, a start only takes longer.
  }
}

const cachedData = readCache();
const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, {
  filename: bundleFile,
  cachedData,
});
if (!cachedData || script.cachedDataRejected) setTimeout(() => writeCache(script.createCachedData()), SAVE_AFTER_MS);
(script.runInThisContext() as (...scope: unknown[]) => void)(require, bundleFile, __dirname);
