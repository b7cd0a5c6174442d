import { buildBundle } from './build.js';

/** Builds the benchmarks' bare Electron terminal into dist/bare, minified as Mullion is. */
export async function buildBareTerminal() {
  const outdir = 'dist/bare';
  await buildBundle({
    name: 'bare-main',
    options: {
      entryPoints: ['bench/bare/main.ts', 'bench/bare/preload.ts'],
      outdir,
      outExtension: { '.js': '.cjs' },
      platform: 'node',
      format: 'cjs',
      external: ['electron', 'node-pty'],
    },
    copies: { 'bench/bare/manifest.json': `${outdir}/package.json` },
  });
  await buildBundle({
    name: 'bare-page',
    options: { entryPoints: ['bench/bare/page.ts'], outdir, format: 'iife', loader: { '.woff2': 'file' } },
    copies: { 'bench/bare/index.html': `${outdir}/index.html` },
  });
}
