import { createRequire } from 'node:module';
import path from 'node:path';
import { run } from '../lib/programs.js';

const require = createRequire(import.meta.url);

/** @returns {string} */
export const officialVersion = () => require('electron/package.json').version;

/**
 * Downloads the release that the `electron` package names, checked against the hashes that the package carries.
 * @param {string} scratch
 * @returns {Promise<string>} The unpacked runtime.
 */
export async function fetchOfficial(scratch) {
  const { downloadArtifact, initializeProxy } = await import('@electron/get');
  if (Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name))) initializeProxy();
  const archive = await downloadArtifact({
    version: officialVersion(),
    artifactName: 'electron',
    checksums: require('electron/checksums.json'),
    cacheRoot: scratch,
    // Its progress bar would go to stdout.
    downloadOptions: { quiet: true },
  });
  const folder = path.join(scratch, 'runtime');
  await run('unzip', ['-q', archive, '-d', folder]);
  return folder;
}
