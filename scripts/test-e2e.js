// npm run test:e2e -- PLAYWRIGHT_ARGS
import { fromRoot } from './lib/paths.js';
import { run } from './lib/programs.js';
import { runScript } from './lib/report.js';
import { prepareTests } from './setup/tests.js';

await runScript(async () => {
  await prepareTests();
  await run(fromRoot('node_modules/.bin/playwright'), ['test', ...process.argv.slice(2)], { stdio: 'inherit' });
});
