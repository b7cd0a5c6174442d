/**
 * @typedef {object} Bundle
 * @property {string} name
 * @property {import('esbuild').BuildOptions} options
 * @property {Record<string, string>} [copies] Source to destination.
 */

/**
 * @param {string} name
 * @param {string} entry
 * @returns {Bundle}
 */
function nodeBundle(name, entry) {
  return {
    name,
    options: {
      entryPoints: [entry],
      outfile: `dist/${name}.cjs`,
      platform: 'node',
      format: 'cjs',
      target: 'node20.18',
      external: ['electron', 'node-pty'],
      // The UMD build of jsonc-parser hides its imports from bundlers.
      mainFields: ['module', 'main'],
      // tinyglobby passes this to createRequire, which takes a path too.
      define: { 'import.meta.url': '__filename' },
    },
  };
}

/**
 * The targets are those of the oldest runtime in use, the fallback.
 * @type {Bundle[]}
 */
export const BUNDLES = [
  nodeBundle('cli', 'electron/cli/main.ts'),
  nodeBundle('loader', 'electron/loader.ts'),
  nodeBundle('main', 'electron/main.ts'),
  nodeBundle('preload', 'electron/preload/preload.ts'),
  {
    name: 'renderer',
    options: {
      entryPoints: ['renderer/main.tsx'],
      outdir: 'dist/renderer',
      platform: 'browser',
      format: 'iife',
      target: 'chrome130',
      loader: { '.woff2': 'file', '.svg': 'file', '.png': 'file' },
      assetNames: '[name]',
    },
    copies: {
      'renderer/index.html': 'dist/renderer/index.html',
      'assets/icon.svg': 'dist/renderer/icon.svg',
      'assets/icons/256x256.png': 'dist/renderer/icon.png',
    },
  },
];
