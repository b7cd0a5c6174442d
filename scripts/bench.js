// npm run bench -- ARGS. A benchmark that needs more programs calls `ensureSystemPackages` itself.
import { buildBareTerminal } from './build/bare-terminal.js';
import { runTool } from './build/tool.js';
import { runScript } from './lib/report.js';
import { prepareTests } from './setup/tests.js';

await runScript(async () => {
  await prepareTests();
  await buildBareTerminal();
  await runTool('bench', 'bench/run.ts', process.argv.slice(2));
});
