import { parseStatements, type Statement, type Word } from '../syntax';
import { commandLine } from '../../protocol/quote';
import { GATE, HUSH } from './gate';

/** An element of an array option: an alias or a hook. */
export interface Entry {
  /** The flags of the command that sets it, such as `-g`. */
  scope: string[];
  option: string;
  index: number;
  value: string;
}

/** Far above the indexes that people choose, and tmux appends at the lowest free one. */
export const OWN_INDEX = 9000;

export const DRAWN_COMMANDS = [
  ...['display-popup', 'popup', 'display-menu', 'menu', 'display-panes', 'displayp'],
  ...['command-prompt', 'confirm-before', 'confirm'],
];

const MAX_DEPTH = 8;
const PRINTED_GATE = /run-shell -C "#\{E:MULLION_GATE\}" (?:\\?;)+ /g;
const ENTRY_LINE = /^([a-z-]+)\[(\d+)\] (.*)$/s;

export const slotOf = ({ option, index }: Entry): string => `${option}[${index}]`;
export const isOwn = ({ index, value }: Entry): boolean => index >= OWN_INDEX && value.includes('MULLION_');
export const holdsGate = (text: string): boolean => text.includes(GATE);

/** tmux expands an alias when a binding or a hook is defined, so the gate gets into those too. */
export const withoutGate = (text: string): string => text.replace(PRINTED_GATE, '');

export function parseHooks(lines: string[], scope: string[]): Entry[] {
  return lines.flatMap((line) => {
    const [, option, index, value = ''] = ENTRY_LINE.exec(line) ?? [];
    return option === undefined ? [] : [{ scope, option, index: Number(index), value }];
  });
}

export function parseAliases(lines: string[]): Entry[] {
  return parseHooks(lines, ['-s']).map((entry) => ({ ...entry, value: statementsOf(entry.value)[0]?.[0]?.text ?? '' }));
}

/** An alias's name, and the commands that the user wrote for it. */
export function splitAlias({ value }: Entry): [name: string, commands: string] {
  const at = value.indexOf('=');
  return [value.slice(0, Math.max(at, 0)), withoutGate(value.slice(at + 1))];
}

export const draws = (commands: string): boolean =>
  anyCommand(commands, ([name]) => DRAWN_COMMANDS.includes(name!.text));

/**
 * Keeps a hook from running for the stand-in. The commands that `if-shell` runs belong to the client that tmux chose for
 * it, so the gate comes first.
 */
export function wrapHook(commands: string): string {
  return `${draws(commands) ? `${GATE} ; ` : ''}${commandLine([['if-shell', '-F', HUSH, '', commands]])}`;
}

/** A hook's commands as the user wrote them. */
export function unwrapHook({ value }: Entry): string {
  const [, , condition, , commands] = statementsOf(withoutGate(value))[0] ?? [];
  return condition?.text === HUSH && commands ? commands.text : withoutGate(value);
}

/** Whether any of the commands passes the test, at any depth of braces or conditions. */
export function anyCommand(text: string, test: (statement: Statement) => boolean, depth = 0): boolean {
  const inner = ([name, ...args]: Statement): Statement =>
    /^if(-shell)?$/.test(name!.text) ? args : args.filter(({ isBlock }) => isBlock);
  const holds = (word: Word): boolean => depth < MAX_DEPTH && anyCommand(word.text, test, depth + 1);
  return statementsOf(text).some((statement) => test(statement) || inner(statement).some(holds));
}

function statementsOf(text: string): Statement[] {
  try {
    return parseStatements(text);
  } catch {
    // What cannot be read is left alone.
    return [];
  }
}
