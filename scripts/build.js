// npm run build [-- BUNDLE…]: rebuilds what is stale.
import { BUNDLES } from './build/bundles.js';
import { runScript } from './lib/report.js';
import { ensureBuilt } from './setup/app.js';

await runScript(async () => {
  const known = BUNDLES.map(({ name }) => name);
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown) throw new Error(`there is no bundle named ${unknown}; there are ${known.join(', ')}`);
  await ensureBuilt(asked.length > 0 ? asked : known);
});
