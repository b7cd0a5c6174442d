// npm run test:package [-- PLAYWRIGHT_ARGS]: builds the packages, then installs and runs each form.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fromRoot } from './lib/paths.js';
import { run } from './lib/programs.js';
import { runScript } from './lib/report.js';
import { buildPackages } from './package/release.js';
import { PACKAGE_TEST_PROGRAMS } from './setup/requirements.js';
import { prepareTests } from './setup/tests.js';

await runScript(async () => {
  if (process.platform !== 'linux') throw new Error('the package test installs a .deb, so it needs Debian or Ubuntu');
  await prepareTests(PACKAGE_TEST_PROGRAMS);
  const folder = mkdtempSync(path.join(tmpdir(), 'mullion-packages-'));
  try {
    const [deb, tarball] = await buildPackages(['deb', 'tar.gz'], folder);
    const args = ['test', '--config', 'e2e/package/playwright.config.js', ...process.argv.slice(2)];
    const env = { ...process.env, MULLION_TEST_DEB: deb, MULLION_TEST_TARBALL: tarball };
    await run(fromRoot('node_modules/.bin/playwright'), args, { stdio: 'inherit', env });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
});
