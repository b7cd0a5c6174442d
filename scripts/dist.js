// npm run dist [-- FORMAT…]: builds packages into release/.
import path from 'node:path';
import { fromRoot, ROOT } from './lib/paths.js';
import { report, runScript } from './lib/report.js';
import { buildPackages, defaultFormats } from './package/release.js';

await runScript(async () => {
  const asked = [...new Set(process.argv.slice(2))];
  const packages = await buildPackages(asked.length > 0 ? asked : defaultFormats(), fromRoot('release'));
  for (const file of packages) report(`built ${path.relative(ROOT, file)}`);
});
