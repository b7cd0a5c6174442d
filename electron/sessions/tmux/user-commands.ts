import { literalFormat } from '../../../shared/text/tmux-text';
import { showOutput, type Run } from '../../tmux/keys/context';
import { startRun } from '../../tmux/keys/runner';
import { literalWord, parseStatements, type Statement } from '../../tmux/keys/syntax';
import { creationCommands } from '../../tmux/model/new-session';
import { commandLine } from '../../tmux/protocol/quote';
import type { Attachment } from './attachment';

/** Resolves once the statements' effects, on the key bindings too, have reached the window. */
async function runToEnd(attachment: Attachment, statements: Statement[], key?: string): Promise<Run> {
  if (statements.some(([name]) => name?.text.startsWith('det'))) await attachment.keysAndStatus.refreshKeys();
  const run = startRun(await attachment.stage(), key);
  attachment.additions.typed(true);
  attachment.lastAt.command = performance.now();
  try {
    await run.execute(statements);
  } catch (error) {
    // A command that detaches, or ends the session, is never answered.
    if (attachment.viewer.ending !== 'told') throw error;
  } finally {
    // A question may have been open for long.
    attachment.lastAt.command = performance.now();
    await Promise.all([
      run.published,
      run.mayChangeKeys && attachment.keysAndStatus.refreshKeys(),
      run.mayChangeKeys && attachment.news.look(),
    ]);
    attachment.news.lookSoon();
  }
  return run;
}

/** Runs one command, and resolves to what it printed. */
export async function runArguments(attachment: Attachment, args: string[]): Promise<string[]> {
  return (await runToEnd(attachment, [args.map(literalWord)])).output;
}

/** Runs commands as a key would, and shows their output. */
export async function runForUser(attachment: Attachment, command: string, key?: string): Promise<void> {
  const run = await runToEnd(attachment, parseStatements(command), key);
  attachment.keysAndStatus.refreshStatus();
  await showOutput(run, /^(command-prompt|confirm|display-menu)/.test(command) ? 'Output' : command);
}

/** Creates a session on the same server and switches to it. */
export async function createSession(attachment: Attachment, name: string, scrollback: number): Promise<void> {
  const [before, after] = creationCommands(scrollback);
  const create = commandLine([
    ['new-session', '-c', '#{pane_current_path}', ...(name ? ['-s', literalFormat(name)] : [])],
  ]);
  await Promise.all([
    attachment.viewer.queue.run([['if-shell', '-F', '1', `${before} ${create} ${after}`]], 'nested'),
    attachment.listing(),
  ]);
}
