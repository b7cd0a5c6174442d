import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { LineType, parse } from 'ssh-config';

/** The list is only a convenience, and ssh itself reports what is wrong with its files. */
function orNothing(list: () => string[]): string[] {
  try {
    return list();
  } catch {
    return [];
  }
}

/** Parsed a line at a time, so that one bad line hides no others, and as `Host`, whose arguments the library splits. */
function splitArguments(text: string): string[] {
  const [line] = parse(`Host ${text}`);
  if (line?.type !== LineType.DIRECTIVE) return [];
  const words = typeof line.value === 'string' ? [line.value] : line.value.map(({ val }) => val);
  return words.filter((word) => !word.startsWith('#'));
}

function globToRegExp(pattern: string): RegExp {
  const source = pattern.replace(/\[(!?)([^\]]+)\]|[^\w]/g, (token, negated?: string, set?: string) => {
    if (set !== undefined) return `[${negated ? '^' : ''}${set}]`;
    if (token === '*') return '.*';
    return token === '?' ? '.' : `\\${token}`;
  });
  // As in a shell, a wildcard does not match a leading dot.
  return new RegExp(`^${pattern.startsWith('.') ? '' : '(?!\\.)'}${source}$`);
}

function expandGlob(folder: string, [segment, ...rest]: string[]): string[] {
  if (segment === undefined) return [folder];
  const matchingNames = (): string[] => {
    const pattern = globToRegExp(segment);
    return readdirSync(folder).filter((name) => pattern.test(name));
  };
  const names = /[*?[]/.test(segment) ? orNothing(matchingNames).sort() : [segment];
  return names.flatMap((name) => expandGlob(join(folder, name), rest));
}

function includedFiles(pattern: string, relativeTo: string): string[] {
  if (pattern.startsWith('~/')) return expandGlob(homedir(), pattern.slice(2).split(sep));
  return expandGlob(isAbsolute(pattern) ? sep : relativeTo, pattern.split(sep));
}

/**
 * The hosts that an ssh config names, in order and without patterns. Relative `Include` paths start from the folder
 * of `configFile`, however deeply they are nested, which for the default file is what ssh does.
 */
export function listSshHosts(configFile: string = join(homedir(), '.ssh', 'config')): string[] {
  const visited = new Set<string>();

  function hostsOfLine(line: string): string[] {
    const [, keyword, rest] = /^\s*(host|include)[\s=]+(.+)/i.exec(line) ?? [];
    if (keyword === undefined || rest === undefined) return [];
    const words = orNothing(() => splitArguments(rest));
    // ssh would take a name with a leading dash for an option.
    if (keyword.toLowerCase() === 'host') return words.filter((word) => !/^[!-]|[*?]/.test(word));
    return words.flatMap((word) => includedFiles(word, dirname(configFile))).flatMap(hostsOfFile);
  }

  function hostsOfFile(file: string): string[] {
    return orNothing(() => {
      const realFile = realpathSync(file);
      if (visited.has(realFile) || !statSync(realFile).isFile()) return [];
      visited.add(realFile);
      return readFileSync(realFile, 'utf8').split(/\r?\n/).flatMap(hostsOfLine);
    });
  }

  return [...new Set(hostsOfFile(configFile))];
}
