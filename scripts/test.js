// npm test: every check, the quickest first.
import { run } from './lib/programs.js';
import { report, runScript } from './lib/report.js';
import { prepareTests } from './setup/tests.js';

const CHECKS = ['typecheck', 'lint', 'test:unit', 'test:e2e'];

await runScript(async () => {
  await prepareTests();
  for (const check of CHECKS) {
    report(`running ${check}…`);
    await run('npm', ['run', '--silent', check], { stdio: 'inherit' });
  }
});
