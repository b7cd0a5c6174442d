import type { ServerEntries } from './additions/additions';
import { anyCommand, DRAWN_COMMANDS, isOwn, splitAlias, unwrapHook } from './additions/entries';
import type { Command } from '../protocol/quote';
import { parseArguments, parseStatements, type Statement } from './syntax';

export const NAMES_COMMAND: Command = ['list-commands', '-F', '#{command_list_name} #{command_list_alias}'];

function mayWait(statement: Statement): boolean {
  const name = statement[0]!.text;
  const { flags } = parseArguments(statement, 'cdt');
  if (/^(run|if)(-shell)?$/.test(name)) return !flags.has('b') && !flags.has('F');
  return name === 'source-file' || name === 'wait-for' || DRAWN_COMMANDS.includes(name);
}

/** What the first word of a command means on one server, with its aliases and hooks. */
export class Vocabulary {
  private readonly names: string[][];

  constructor(
    printedNames: string[],
    private readonly entries: ServerEntries,
  ) {
    this.names = printedNames.map((line) => line.trim().split(' '));
  }

  /** tmux accepts a command's short name, and any start of its name that no other shares. */
  fullName(word: string): string {
    const exact = this.names.find((names) => names.includes(word));
    const candidates = exact ? [exact] : this.names.filter(([full]) => full!.startsWith(word));
    return candidates.length === 1 ? candidates[0]![0]! : word;
  }

  /** The commands that a statement stands for, if it starts with one of the user's aliases. */
  expandAlias([name, ...args]: Statement): Statement[] | undefined {
    const aliases = this.entries.aliases.filter((entry) => !isOwn(entry)).map(splitAlias);
    const commands = aliases.find(([alias]) => alias === name?.text)?.[1];
    if (commands === undefined) return undefined;
    const statements = parseStatements(commands);
    statements.at(-1)?.push(...args);
    return statements;
  }

  /** Whether the command, or a hook that follows it, can keep a client waiting for something else. */
  mayWait(fullName: string): boolean {
    if (fullName === 'source-file' || fullName === 'wait-for') return true;
    const hooks = this.entries.hooks.filter((hook) => hook.option === `after-${fullName}` && !isOwn(hook));
    return hooks.some((hook) => anyCommand(unwrapHook(hook), mayWait));
  }
}
