import { fromRoot } from '../lib/paths.js';
import { run } from '../lib/programs.js';
import { buildBundle } from './build.js';

/**
 * Runs a TypeScript program of the project, which Node 20 cannot do by itself. The bundle lands as deep in the tree
 * as e2e/support/ is, so paths relative to `import.meta.url` there still find the project's root.
 * @param {string} name
 * @param {string} entry
 * @param {string[]} args
 */
export async function runTool(name, entry, args) {
  const outfile = `dist/tools/${name}.mjs`;
  await buildBundle({
    name,
    options: { entryPoints: [entry], outfile, platform: 'node', format: 'esm', packages: 'external', minify: false },
  });
  await run(process.execPath, ['--enable-source-maps', fromRoot(outfile), ...args], { stdio: 'inherit' });
}
