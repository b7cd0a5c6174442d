// npm runs this before it packs the project, which it also does to install from a git URL, and after an install.
import { runScript } from './lib/report.js';
import { undoLinkToTemporaryClone } from './package/git-install.js';
import { writeThirdPartyLicenses } from './package/licenses.js';
import { ensureBuilt } from './setup/app.js';

await runScript(async () => {
  // After `npm ci`, each command builds only what it needs.
  if (process.env.npm_command === 'ci') return;
  undoLinkToTemporaryClone();
  await ensureBuilt();
  writeThirdPartyLicenses();
});
