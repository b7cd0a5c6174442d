// Installs every system package that the tests need, and nothing else: the one step to run with sudo on a build machine.
import { runScript } from './lib/report.js';
import { COMPILER, ELECTRON_LIBRARIES, PACKAGE_TEST_PROGRAMS, TEST_PROGRAMS, UNZIP } from './setup/requirements.js';
import { ensureSystemPackages } from './setup/system-packages.js';

await runScript(() =>
  ensureSystemPackages([...COMPILER, UNZIP, ...ELECTRON_LIBRARIES, ...TEST_PROGRAMS, ...PACKAGE_TEST_PROGRAMS]),
);
