import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.resolve(fileURLToPath(import.meta.url), '../../..');

/** @param {string[]} parts */
export const fromRoot = (...parts) => path.join(ROOT, ...parts);

/** @param {string} file */
export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** An installed package has the build's output and no sources. */
export const isCheckout = () => existsSync(fromRoot('scripts/build'));

export function cacheFolder() {
  const platformDefault = path.join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return path.resolve(process.env.XDG_CACHE_HOME || platformDefault, 'mullion');
}
