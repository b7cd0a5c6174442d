import { readFileSync } from 'node:fs';
import { writeAtomically } from '../lib/files.js';
import { fromRoot, ROOT } from '../lib/paths.js';
import { step } from '../lib/report.js';
import { BUNDLES } from './bundles.js';
import { isStale, writeStamp } from './stamps.js';

/** A change to one of these can change any bundle. */
const BUILD_SETTINGS = [
  'package-lock.json',
  'tsconfig.base.json',
  'renderer/tsconfig.json',
  'scripts/build/build.js',
  'scripts/build/bundles.js',
];

/** @param {import('./bundles.js').Bundle} bundle */
export async function buildBundle({ name, options, copies = {} }) {
  const esbuild = await import('esbuild');
  const startedAt = Date.now();
  const { outputFiles = [], metafile } = await esbuild
    .build({
      absWorkingDir: ROOT,
      bundle: true,
      minify: true,
      sourcemap: 'linked',
      logLevel: 'warning',
      ...options,
      metafile: true,
      write: false,
    })
    .catch((error) => {
      // esbuild has printed these already, with their source lines.
      throw error.errors ? new Error(`cannot build ${name}: see the errors above`) : error;
    });

  for (const { path, contents } of outputFiles) writeAtomically(path, contents);
  for (const [from, to] of Object.entries(copies)) writeAtomically(fromRoot(to), readFileSync(fromRoot(from)));
  writeStamp(name, {
    inputs: [...Object.keys(metafile.inputs), ...Object.keys(copies), ...BUILD_SETTINGS],
    outputs: [...Object.keys(metafile.outputs), ...Object.values(copies)],
    startedAt,
  });
}

/**
 * @param {string[]} [names] The bundles to consider; all of them by default.
 * @returns {Promise<string[]>} The names of those that were rebuilt.
 */
export async function buildStale(names) {
  const stale = BUNDLES.filter(({ name }) => (names?.includes(name) ?? true) && isStale(name));
  const staleNames = stale.map(({ name }) => name);
  if (stale.length > 0) await step(`building ${staleNames.join(', ')}`, () => Promise.all(stale.map(buildBundle)));
  return staleNames;
}
