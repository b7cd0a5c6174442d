// npm run test:unit -- VITEST_ARGS. Some unit tests run real programs on a pty, so they need set-up too.
import { fromRoot } from './lib/paths.js';
import { run } from './lib/programs.js';
import { runScript } from './lib/report.js';
import { prepareTests } from './setup/tests.js';

await runScript(async () => {
  await prepareTests();
  await run(fromRoot('node_modules/.bin/vitest'), ['run', ...process.argv.slice(2)], { stdio: 'inherit' });
});
