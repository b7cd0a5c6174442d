// npm run bench -- ARGS. A benchmark that needs more programs calls `ensureSystemPackages` itself.
import { runTool } from './build/tool.js';
import { runScript } from './lib/report.js';
import { prepareTests } from './setup/tests.js';

await runScript(async () => {
  await prepareTests();
  await runTool('bench', 'bench/run.ts', process.argv.slice(2));
});
