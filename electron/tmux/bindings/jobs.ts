import { literalFormat, versionAtLeast } from '../../../shared/tmux-text';
import { errorMessage } from '../../../shared/text';
import { newNonce, type CommandQueue } from '../queue';
import { commandLine } from '../quote';
import { showOutput, targetFlag, targetOf, type NativeCommand, type Run } from './context';
import { parseStatements, unescapeText } from './syntax';

/** How long the keys typed after a binding wait for its shell command. */
const PATIENCE_MS = 3000;
const STILL_RUNNING =
  'The shell command is still running. If it waits at a tmux prompt, menu or popup, Mullion cannot show that.';

/**
 * Runs a shell command on the server and resolves to whether it succeeded. It runs in the background because tmux
 * would hold back all our later commands until it ends, which is never if it opens a prompt that we cannot see.
 */
async function succeeds(run: Run, command: string, target: string | undefined): Promise<boolean> {
  const token = newNonce();
  const report = (result: string): string => commandLine([['display-message', '-p', token + result]]);
  const [result] = await Promise.all([
    run.awaitToken(token),
    run.queue.run([['if-shell', '-b', ...targetFlag(target), '--', command, report('y'), report('n')]]),
  ]);
  return result === 'y';
}

/** Runs `next` after a job, but does not hold up the binding for long: a late job ends in its own time. */
async function after<Result>(
  run: Run,
  job: Promise<Result>,
  inBackground: boolean,
  next: (result: Result) => Promise<void> | void,
): Promise<void> {
  if (!inBackground) {
    let timer: NodeJS.Timeout | undefined;
    const patience = new Promise<false>((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, false)));
    if (await Promise.race([job.then(() => true), patience]).finally(() => clearTimeout(timer))) return next(await job);
    // Closes any popup or menu that the script opened on this client.
    run.queue.submit([['display-popup', '-C']]);
    run.toast({ level: 'info', text: STILL_RUNNING });
  }
  job
    .then(next)
    .then(() => showOutput(run, 'Output'))
    .catch((error: unknown) => run.toast({ level: 'error', text: errorMessage(error) }));
}

const ifShell: NativeCommand = {
  aliases: ['if'],
  valued: 't',
  async run(run, { flags, positional: [condition, whenTrue, whenFalse] }, statement) {
    if (!condition || !whenTrue) return run.passOn(statement);
    const target = targetOf(flags);
    const branch = (holds: boolean): Promise<void> =>
      run.execute(parseStatements((holds ? whenTrue : whenFalse)?.text ?? ''));
    if (flags.has('F')) return branch(/^[^0]/.test(await run.expand(condition.text, target)));
    return after(run, succeeds(run, condition.text, target), flags.has('b'), branch);
  },
};

/** Left to itself, tmux shows the output in a mode that a control client cannot see. A file carries it instead. */
async function runCollectingOutput(run: Run, command: string, target?: string, folder?: string): Promise<void> {
  const name = newNonce();
  const file = `#{q:socket_path}.${name}`;
  const changeFolder = folder === undefined ? '' : `cd '${literalFormat(folder.replaceAll("'", `'\\''`))}' && `;
  const succeeded = await succeeds(run, `(umask 077; : >${file}); (${changeFolder}${command}\n) >${file} 2>&1`, target);
  run.queue.submit([['load-buffer', '-b', name, `#{socket_path}.${name}`]]);
  // An empty file makes no buffer.
  const reading = run.queue.run([['show-buffer', '-b', name]], 'untrusted').catch(() => []);
  run.queue.submit([['delete-buffer', '-b', name]]);
  run.queue.submit([['run-shell', '-b', `rm -f ${file}`]]);
  const [lines, { version }] = await Promise.all([reading, run.listing()]);
  if (lines.at(-1) === '') lines.pop();
  run.output = run.output.concat(versionAtLeast(version, 3, 4) ? lines : lines.map(unescapeText));
  run.mayChangeKeys = true;
  if (!succeeded) run.toast({ level: 'error', text: `The shell command failed: ${command}` });
}

const runShell: NativeCommand = {
  aliases: ['run'],
  valued: 'cdt',
  run(run, { flags, positional: [command] }) {
    const job = async (): Promise<void> => {
      if (flags.has('d')) await new Promise((resolve) => setTimeout(resolve, Number(flags.get('d')) * 1000));
      if (command && !flags.has('C')) await runCollectingOutput(run, command.text, flags.get('t'), flags.get('c'));
    };
    return after(run, job(), flags.has('b'), async () => {
      if (!command || !flags.has('C')) return;
      await run.execute(parseStatements(command.isBlock ? command.text : await run.expand(command.text)));
    });
  },
};

/** Feeds the newest paste buffer to a shell command on the server, as `copy-pipe` does. */
export function pipeNewestBuffer(queue: CommandQueue, command: string): Promise<unknown> {
  const file = `.${newNonce()}`;
  const quoted = `#{q:socket_path}${file}`;
  return queue.run([
    ['run-shell', `umask 077; : >${quoted}`],
    ['save-buffer', `#{socket_path}${file}`],
    ['run-shell', '-b', `{ rm -f ${quoted}; (${command}\n); } <${quoted} >/dev/null 2>&1; true`],
  ]);
}

export const JOB_COMMANDS = { 'if-shell': ifShell, 'run-shell': runShell };
