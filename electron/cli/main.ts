import { runDoctor } from './doctor';
import { launchApp } from './launch';
import { runCli } from './program';
import { versionText } from './version';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, such as `head`, is not a failure.
  if (error.code === 'EPIPE') process.exit(0);
  process.stderr.write(`mullion: cannot write the output: ${error.message}\n`);
  process.exit(1);
});
// With standard error gone, the exit code is all that is left to report with.
process.stderr.on('error', () => {});

void runCli(process.argv.slice(2), {
  // Opened only on demand: Node changes the mode of a terminal or pipe that it opens, and the caller shares it.
  stdin: { [Symbol.asyncIterator]: () => process.stdin[Symbol.asyncIterator]() },
  stdout: process.stdout,
  stderr: process.stderr,
  cwd: process.cwd(),
  version: versionText(),
  launchApp,
  runDoctor,
}).then((exitCode) => {
  process.exitCode = exitCode;
});
