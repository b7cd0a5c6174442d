import { literalFormat } from '../../shared/tmux-text';
import { showOutput, type Run } from '../tmux/bindings/context';
import { startRun } from '../tmux/bindings/runner';
import { literalWord, parseStatements, type Statement } from '../tmux/bindings/syntax';
import { creationCommands } from '../tmux/new-session';
import { commandLine } from '../tmux/quote';
import type { Visit } from './visit';

/** Resolves once the statements' effects, on the key bindings too, have reached the window. */
async function runToEnd(visit: Visit, statements: Statement[], key?: string): Promise<Run> {
  const run = startRun(await visit.stage(), key);
  visit.additions.typed(true);
  try {
    await run.execute(statements);
  } catch (error) {
    // A command that detaches, or ends the session, is never answered.
    if (visit.viewer.ending !== 'told') throw error;
  } finally {
    await Promise.all([
      run.published,
      run.mayChangeKeys && visit.chrome.refreshKeys(),
      run.mayChangeKeys && visit.news.look(),
    ]);
    visit.news.lookSoon();
  }
  return run;
}

/** Runs one command, and resolves to what it printed. */
export async function runArguments(visit: Visit, args: string[]): Promise<string[]> {
  return (await runToEnd(visit, [args.map(literalWord)])).output;
}

/** Runs commands as a key would, and shows their output. */
export async function runForUser(visit: Visit, command: string, key?: string): Promise<void> {
  const run = await runToEnd(visit, parseStatements(command), key);
  visit.chrome.refreshStatus();
  await showOutput(run, /^(command-prompt|confirm|display-menu)/.test(command) ? 'Output' : command);
}

/** Creates a session on the same server and switches to it. */
export async function createSession(visit: Visit, name: string, scrollback: number): Promise<void> {
  const [before, after] = creationCommands(scrollback);
  const create = commandLine([
    ['new-session', '-c', '#{pane_current_path}', ...(name ? ['-s', literalFormat(name)] : [])],
  ]);
  await Promise.all([
    visit.viewer.queue.run([['if-shell', '-F', '1', `${before} ${create} ${after}`]], 'nested'),
    visit.listing(),
  ]);
}
