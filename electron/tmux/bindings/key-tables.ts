import type { KeyBinding, TmuxKeys } from '../../../shared/session';
import { Fields } from '../fields';
import { freeText, type Command } from '../quote';
import { copySteps } from './copy-commands';
import { parseArguments, parseStatements, sourceOf, type Statement } from './syntax';

const OPTIONS = new Fields({
  prefix: '#{prefix}',
  prefix2: '#{prefix2}',
  repeatMs: '#{repeat-time}',
  modeKeys: '#{mode-keys}',
  rootTable: freeText('key-table'),
  focusEvents: '#{focus-events}',
});

export const KEYS_COMMANDS: Command[] = [['display-message', '-p', OPTIONS.format], ['list-keys']];
export const KEY_OPTIONS_FORMAT = OPTIONS.format;

const BINDING_LINE = /^bind-key\s+(-r\s+)?-T\s+("[^"]*"|\S+)\s+(\S+)\s+(.*)$/;

/** Modifiers in one order, since versions print them differently; `M-"` comes quoted, a lone `"` escaped. */
function keyName(printed: string): string {
  const name = /^(["']).+\1$|\\./.test(printed) ? (parseStatements(printed)[0]?.[0]?.text ?? printed) : printed;
  const [, modifiers = '', key = ''] = /^((?:[CMS]-)*)(.+)$/s.exec(name) ?? [];
  return ['C-', 'M-', 'S-'].filter((modifier) => modifiers.includes(modifier)).join('') + key;
}

/** `list-keys` separates a binding's commands with `\;`. At the very end, that is an argument. */
function splitAtSeparators(statement: Statement): Statement[] {
  const statements: Statement[] = [[]];
  for (const word of statement) {
    if (/^(\\;)+$/.test(word.source) && word !== statement.at(-1)) statements.push([]);
    else statements.at(-1)!.push(word);
  }
  return statements.filter((words) => words.length > 0);
}

function copyActions(statements: Statement[]): string[][] | undefined {
  const actions = statements.map((statement) => {
    const args = parseArguments(statement, 'Ntc');
    return statement[0]?.text === 'send-keys' && args.flags.has('X') ? copySteps(args) : undefined;
  });
  return actions.every((action) => action !== undefined) ? actions.flat() : undefined;
}

function parseBinding(table: string, repeat: boolean, command: string): KeyBinding {
  const statements = parseStatements(command).flatMap(splitAtSeparators);
  const binding = { repeat, command: sourceOf(statements) };
  return table.startsWith('copy-mode') ? { ...binding, copyActions: copyActions(statements) } : binding;
}

export function parseKeys([optionLines = [], bindingLines = []]: string[][]): TmuxKeys {
  const options = OPTIONS.parse(optionLines[0]);
  const tables: TmuxKeys['tables'] = new Map();
  for (const line of bindingLines) {
    const [, repeat, printedTable, key = '', command = ''] = BINDING_LINE.exec(line) ?? [];
    if (printedTable === undefined || /Mouse|Wheel|Click/.test(key)) continue;
    const table = printedTable.replace(/^"(.*)"$/, '$1');
    try {
      const binding = parseBinding(table, repeat !== undefined, command);
      tables.set(table, (tables.get(table) ?? new Map<string, KeyBinding>()).set(keyName(key), binding));
    } catch {
      // A binding that cannot be read must not cost the user the others.
    }
  }
  return {
    prefixes: [options.prefix, options.prefix2].filter((key) => key !== '' && key !== 'None').map(keyName),
    rootTable: options.rootTable || 'root',
    repeatMs: Number(options.repeatMs),
    modeKeys: options.modeKeys === 'vi' ? 'vi' : 'emacs',
    focusEvents: options.focusEvents === '1',
    tables,
  };
}
