import { Fields } from '../protocol/fields';
import { parseId } from '../protocol/protocol';
import { targetOf, unlessInBackground, type NativeCommand, type Run } from './context';
import { literalWord, parseStatements, sourceOf, type Statement } from './syntax';

const HERE = Fields.of(['pane_id', 'version', 'session_id', 'client_name']);
const SESSION = Fields.of(['session_id', 'session_activity', 'session_created', 'session_attached']);
const CLIENT = Fields.of(['session_id', 'client_name', 'client_activity']);
/** Formats that a script can only use if they describe an ordinary client. */
const NEEDS_ORDINARY_CLIENT = /client_(name|tty|height|termname)/;

const NO_STAND_IN = 'Only tmux can draw this, and the setting “tmuxAdditions” is off';

/**
 * A script's commands go to the session, and there to the client, with the latest activity. tmux notes none for a
 * control client, so that may be somebody else's although the user has just pressed a key in ours.
 */
async function situation({ queue }: Run): Promise<{ pane: number; version: string; isOutranked: boolean }> {
  const [[line], sessionLines, clientLines] = await Promise.all([
    queue.run([['display-message', '-p', HERE.format]]),
    queue.run([['list-sessions', '-F', SESSION.format]]),
    queue.run([['list-clients', '-F', CLIENT.format]]),
  ]);
  const here = HERE.parse(line);
  const sessions = sessionLines.map((text) => SESSION.parse(text));
  const clients = clientLines.map((text) => CLIENT.parse(text)).filter((row) => row.session_id === here.session_id);
  const ourSession = Number(sessions.find((row) => row.session_id === here.session_id)?.session_activity);
  const ourClient = Number(clients.find((row) => row.client_name === here.client_name)?.client_activity);
  // Times are in whole seconds. On a tie, a session that is neither new nor attached was only passed through.
  const isAhead = ({ session_activity, session_created, session_attached }: (typeof sessions)[0]): boolean =>
    Number(session_activity) > ourSession ||
    (Number(session_activity) === ourSession && (session_attached !== '0' || session_created === session_activity));
  const isOutranked =
    sessions.some((row) => row.session_id !== here.session_id && isAhead(row)) ||
    clients.some((row) => row.client_name !== here.client_name && Number(row.client_activity) >= ourClient);
  return { pane: parseId(here.pane_id), version: here.version, isOutranked };
}

async function attend<Result>(run: Run, job: () => Promise<Result>, asStandIn: boolean): Promise<Result> {
  try {
    return await run.attend(job, asStandIn && run.mayDraw);
  } finally {
    run.mayChangeKeys = true;
    run.published = run.listing().catch(() => undefined);
  }
}

/** Lets tmux run a statement that may wait, on a client of its own, so that ours stays free to send keys. */
export async function runAsScript(run: Run, statement: Statement | ((pane: number) => Statement)): Promise<void> {
  const { pane, version, isOutranked } = await situation(run);
  const source = sourceOf([Array.isArray(statement) ? statement : statement(pane)]);
  const job = (): Promise<string[]> => run.jobs.runAsScript(source, pane, version);
  run.output = run.output.concat(await attend(run, job, isOutranked || NEEDS_ORDINARY_CLIENT.test(source)));
}

/** Leaves a popup or a prompt to tmux, and so to the stand-in. */
export function drawByTmux(run: Run, statement: Statement): Promise<void> {
  if (!run.mayDraw) throw new Error(NO_STAND_IN);
  return runAsScript(run, statement);
}

const ifShell: NativeCommand = {
  valued: 't',
  async run(run, { flags, positional: [condition, whenTrue, whenFalse] }, statement) {
    if (!condition || !whenTrue) return run.passOn(statement);
    const target = targetOf(flags);
    const branch = (holds: boolean): Promise<void> =>
      run.execute(parseStatements((holds ? whenTrue : whenFalse)?.text ?? ''));
    if (flags.has('F')) return branch(/^[^0]/.test(await run.expand(condition.text, target)));
    return unlessInBackground(run, flags, async () => {
      // Most conditions only look at processes, and should not wait for the question who is ahead.
      const isOutranked = /\btmux\b/.test(condition.text) && (await situation(run)).isOutranked;
      await branch(await run.attend(() => run.jobs.test(condition.text, target), isOutranked && run.mayDraw));
    });
  },
};

const runShell: NativeCommand = {
  valued: 'cdst',
  run(run, { flags, positional: [command] }, [name, ...args]) {
    return unlessInBackground(run, flags, async () => {
      if (flags.has('C')) {
        await new Promise((resolve) => setTimeout(resolve, Number(flags.get('d') ?? 0) * 1000));
        return run.execute(parseStatements(command?.isBlock ? command.text : await run.expand(command?.text ?? '')));
      }
      // We wait for it even with -b. With a target, its output goes to that pane's view mode and not to the caller.
      const words = args.map((word) => (/^-[bE]*b/.test(word.text) && word !== command ? withoutB(word.text) : [word]));
      return runAsScript(run, (pane) => [name!, ...['-t', `%${pane}`].map(literalWord), ...words.flat()]);
    });
  },
};

const withoutB = (flags: string): Statement => (flags === '-b' ? [] : [literalWord(flags.replace('b', ''))]);

export const JOB_COMMANDS = {
  'if-shell': ifShell,
  'run-shell': runShell,
  // While a popup is open the stand-in runs the bindings, so here there is none for -C to close.
  'display-popup': {
    valued: 'bcdehsStTwxy',
    run: (run, { flags }, statement) => (flags.has('C') ? undefined : drawByTmux(run, statement)),
  } satisfies NativeCommand,
};
