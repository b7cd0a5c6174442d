import type { KeyBinding } from '../../../shared/model/session';
import type { NativeCommand } from './context';
import { literalWord, parseArguments, parseStatements, type Arguments, type Statement } from './syntax';

const MAX_REPEATS = 100;
/** The actions for which copy mode has a prompt of its own. */
const ASKS = /^(search-(for|back)ward(-text|-incremental)?|jump-(to-)?(for|back)ward|goto-line)$/;

/** The steps of a `send-keys -X`, each an action and its argument, without the action's own flags. */
function copySteps({ flags, positional }: Arguments): string[][] {
  const [action = '', ...rest] = positional.map((word) => word.text);
  const firstArgument = rest.findIndex((text) => !/^-[CPeo]+$/.test(text));
  const args = firstArgument < 0 ? [] : rest.slice(firstArgument + Number(rest[firstArgument] === '--'));
  return Array.from({ length: Math.min(Number(flags.get('N')) || 1, MAX_REPEATS) }, () => [action, ...args]);
}

function copyStatements(statements: Statement[]): KeyBinding['copy'] {
  const parsed = statements.map((statement) => parseArguments(statement, 'Ntc'));
  const isAction = ({ flags }: Arguments, index: number): boolean =>
    /^send(-keys)?$/.test(statements[index]![0]!.text) && flags.has('X') && !flags.has('t');
  if (!parsed.every(isAction)) return undefined;
  return { steps: parsed.flatMap(copySteps), sends: statements.map(([, ...args]) => args.map(({ text }) => text)) };
}

/** What a binding does in copy mode, if the window can foresee all of it without asking tmux. */
export function copyBinding(statements: Statement[]): KeyBinding['copy'] {
  const [only] = statements;
  if (statements.length !== 1 || only?.[0]?.text !== 'command-prompt') return copyStatements(statements);
  const { flags, positional } = parseArguments(only, 'IptT');
  const template = positional[0]?.text ?? '';
  // A digit starts a count.
  if (flags.has('N')) return /^send(-keys)? -N "%%%?"$/.test(template) ? { steps: [], sends: [] } : undefined;
  const copy = copyStatements(parseStatements(template));
  const [[action = '', argument = ''] = [], ...more] = copy?.steps ?? [];
  return ASKS.test(action) && /^%(%%?|1)$/.test(argument) && more.length === 0 ? copy : undefined;
}

const KEY_NAME =
  /^(\^|([CMS]-)*)(.|F\d+|KP.*|User\d+|Up|Down|Left|Right|Home|End|[ID]C|Insert|Delete|[NP]Page|Page(Up|Down)|Pg(Up|Dn)|B?Tab|B?Space|Enter|Escape)$/iu;

/** tmux types a word that names no key. */
const keysIn = (word: string): string[] =>
  KEY_NAME.test(word) ? [word] : [...word].map((character) => (character === ' ' ? 'Space' : character));

export const sendKeys: NativeCommand = {
  valued: 'cNt',
  async run(run, { flags, positional }, statement) {
    const sendsOwnKey = positional.length === 0 && run.key !== undefined && flags.size === 0;
    const keys = sendsOwnKey ? [run.key!] : positional.flatMap((word) => keysIn(word.text));
    // In copy mode tmux would run the keys' bindings on our client, and their prompts would hang it.
    if (flags.size === 0) {
      await run.published;
      const { windows = [], details } = run.lastListing() ?? {};
      const pane = windows.find(({ id }) => id === details?.activeWindow)?.active_pane;
      const mode = details?.panes.find(({ id }) => id === pane)?.mode;
      if (mode === 'copy-mode') return run.pressInCopyMode(pane!, keys);
    }
    return run.passOn(sendsOwnKey ? [...statement, literalWord('--'), literalWord(run.key!)] : statement);
  },
};
