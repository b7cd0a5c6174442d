import type { KeyBinding, TmuxKeys } from '../../../shared/model/session';
import { holdsGate, withoutGate } from './additions/entries';
import { Fields } from '../protocol/fields';
import { freeText, type Command } from '../protocol/quote';
import { copyBinding } from './copy-commands';
import { parseStatements, sourceOf, type Statement } from './syntax';

const OPTIONS = new Fields({
  prefix: '#{prefix}',
  prefix2: '#{prefix2}',
  repeatMs: '#{repeat-time}',
  modeKeys: '#{mode-keys}',
  rootTable: freeText('key-table'),
  focusEvents: '#{focus-events}',
  mouse: '#{mouse}',
  clipboard: '#{set-clipboard}',
  initialRepeatMs: '#{initial-repeat-time}',
  prefixTimeoutMs: '#{prefix-timeout}',
  extendedKeys: '#{extended-keys}',
});

export const KEYS_COMMANDS: Command[] = [['display-message', '-p', OPTIONS.format], ['list-keys']];
export const KEY_OPTIONS_FORMAT = OPTIONS.format;

const BINDING_LINE = /^bind-key\s+(-r\s+)?-T\s+("[^"]*"|\S+)\s+(\S+)\s+(.*)$/;

/** `M-"` comes quoted, a lone `"` escaped. */
function unquoteKey(printed: string): string {
  return /^(["']).+\1$|\\./.test(printed) ? (parseStatements(printed)[0]?.[0]?.text ?? printed) : printed;
}

/** Modifiers in one order, since versions print them differently. */
function keyName(printed: string): string {
  const name = unquoteKey(printed);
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

export interface PrintedBinding {
  table: string;
  key: string;
  /** The key as this version of tmux spells it. */
  printedKey: string;
  repeat: boolean;
  command: string;
  /** It was defined while our aliases were set. `command` leaves the gate out. */
  isGated: boolean;
}

export function parseBindings(lines: string[]): PrintedBinding[] {
  return lines.flatMap((line) => {
    const [, repeat, table, key = '', command = ''] = BINDING_LINE.exec(line) ?? [];
    if (table === undefined) return [];
    try {
      return {
        table: table.replace(/^"(.*)"$/, '$1'),
        key: keyName(key),
        printedKey: unquoteKey(key),
        repeat: repeat !== undefined,
        command: sourceOf(parseStatements(withoutGate(command)).flatMap(splitAtSeparators)),
        isGated: holdsGate(command),
      };
    } catch {
      // A binding that cannot be read must not cost the user the others.
      return [];
    }
  });
}

export const isMouseKey = (key: string): boolean => /Mouse|Wheel|Click/.test(key);

function keyBinding({ table, repeat, command }: PrintedBinding): KeyBinding {
  return table.startsWith('copy-mode')
    ? { repeat, command, copy: copyBinding(parseStatements(command)) }
    : { repeat, command };
}

/** @param stock The mouse bindings that this tmux starts with. Without them, none counts as changed. */
export function parseKeys([optionLines = [], bindingLines = []]: string[][], stock?: PrintedBinding[]): TmuxKeys {
  const options = OPTIONS.parse(optionLines[0]);
  const tables: TmuxKeys['tables'] = new Map();
  const isStock = ({ table, key, command }: PrintedBinding): boolean =>
    stock?.some((other) => other.table === table && other.key === key && other.command === command) ?? true;
  for (const binding of parseBindings(bindingLines)) {
    const { table, key } = binding;
    if (isMouseKey(key) && (options.mouse !== '1' || isStock(binding))) continue;
    tables.set(table, (tables.get(table) ?? new Map<string, KeyBinding>()).set(key, keyBinding(binding)));
  }
  return {
    prefixes: [options.prefix, options.prefix2].filter((key) => key !== '' && key !== 'None').map(keyName),
    rootTable: options.rootTable || 'root',
    repeatMs: Number(options.repeatMs),
    initialRepeatMs: Number(options.initialRepeatMs),
    prefixTimeoutMs: Number(options.prefixTimeoutMs),
    extendedKeys: options.extendedKeys === 'always' ? 'always' : /^(on|1)$/.test(options.extendedKeys) ? 'on' : 'off',
    modeKeys: options.modeKeys === 'vi' ? 'vi' : 'emacs',
    focusEvents: options.focusEvents === '1',
    usesMouse: options.mouse === '1',
    sharesCopies: options.clipboard !== 'off',
    tables,
  };
}
