import type { Command, Option } from 'commander';
import { EVENT_NAMES } from '../../shared/model/actions';
import { METHODS } from './help';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

export type Shell = (typeof SHELLS)[number];

/** What to offer in one place: these words, or file names. */
type Candidates = readonly string[] | 'files';

/** A command as completion sees it. The top level has no name. */
interface Scope {
  name: string;
  options: readonly Option[];
  operands: Candidates;
}

const OPERANDS: Record<string, Candidates> = {
  ctl: Object.keys(METHODS),
  inspect: 'files',
  open: 'files',
  image: 'files',
  completions: SHELLS,
  'shell-integration': SHELLS,
};

const VALUES: Record<string, Candidates> = { 'socket-path': 'files', 'ssh-config': 'files', event: EVENT_NAMES };

/** A script made from the program's own commands and options, so that it cannot fall behind them. */
export function completionScript(shell: Shell, program: Command): string {
  const scopeOf = (command: Command, name: string, operands: Candidates): Scope => ({
    name,
    options: command.createHelp().visibleOptions(command),
    operands,
  });
  const commands = program.commands.map((command) => scopeOf(command, command.name(), OPERANDS[command.name()] ?? []));
  const top = scopeOf(
    program,
    '',
    commands.map(({ name }) => name),
  );
  return `${{ bash, zsh, fish }[shell](top, commands).join('\n')}\n`;
}

function flagsOf(option: Option): string[] {
  return [option.short, option.long].filter((flag) => flag !== undefined);
}

function valuesOf(option: Option): Candidates {
  return VALUES[option.name()] ?? [];
}

/** bash and zsh share the syntax of `case`; they differ in how they name the words and take an offer. */
function caseStatement(
  scopes: Scope[],
  command: string,
  previous: string,
  offer: (what: Candidates) => string,
): string[] {
  const branches = scopes.flatMap(({ name, options, operands }) => [
    `    ${name || '*'})`,
    `      case "${previous}" in`,
    ...options
      .filter(({ required }) => required)
      .map((option) => `        ${flagsOf(option).join('|')}) ${offer(valuesOf(option))} ;;`),
    `        *) if [[ $current == -* ]]; then ${offer(options.flatMap(flagsOf))}; else ${offer(operands)}; fi ;;`,
    '      esac ;;',
  ]);
  return [`  case "${command}" in`, ...branches, '  esac'];
}

function bash(top: Scope, commands: Scope[]): string[] {
  const offer = (what: Candidates): string =>
    what === 'files' ? 'compopt -o default' : `COMPREPLY=($(compgen -W '${what.join(' ')}' -- "$current"))`;
  return [
    '_mullion() {',
    '  local current=${COMP_WORDS[COMP_CWORD]} subcommand=',
    '  if ((COMP_CWORD > 1)); then subcommand=${COMP_WORDS[1]}; fi',
    ...caseStatement([...commands, top], '$subcommand', '${COMP_WORDS[COMP_CWORD-1]}', offer),
    '}',
    'complete -F _mullion mullion',
  ];
}

function zsh(top: Scope, commands: Scope[]): string[] {
  const offer = (what: Candidates): string => (what === 'files' ? '_files' : ['compadd --', ...what].join(' '));
  return [
    '#compdef mullion',
    '_mullion() {',
    '  local current=${words[CURRENT]} subcommand=',
    '  if ((CURRENT > 2)); then subcommand=${words[2]}; fi',
    ...caseStatement([...commands, top], '$subcommand', '${words[CURRENT-1]}', offer),
    '}',
    'if [[ ${funcstack[1]} == _mullion ]]; then _mullion "$@"; else compdef _mullion mullion; fi',
  ];
}

function fish(top: Scope, commands: Scope[]): string[] {
  const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const offer = (what: Candidates): string => (what === 'files' ? '-F' : `-f -a ${quote(what.join(' '))}`);
  const outsideCommands = `not __fish_seen_subcommand_from ${commands.map(({ name }) => name).join(' ')}`;
  return [top, ...commands].flatMap(({ name, options, operands }) => {
    const complete = `complete -c mullion -n ${quote(name ? `__fish_seen_subcommand_from ${name}` : outsideCommands)}`;
    const optionLines = options.map((option) => {
      const short = option.short ? ` -s ${option.short.slice(1)}` : '';
      const value = option.required ? ` -r ${offer(valuesOf(option))}` : '';
      return `${complete}${short} -l ${option.name()}${value} -d ${quote(option.description)}`;
    });
    return [`${complete} ${offer(operands)}`, ...optionLines];
  });
}
