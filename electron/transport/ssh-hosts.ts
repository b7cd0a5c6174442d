import { readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { LineType, parse } from 'ssh-config';
import { globSync } from 'tinyglobby';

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

function includedFiles(pattern: string, relativeTo: string): string[] {
  const [cwd, rest] = pattern.startsWith('~/') ? [homedir(), pattern.slice(2)] : [relativeTo, pattern];
  const options = {
    cwd,
    absolute: true,
    globstar: false,
    braceExpansion: false,
    extglob: false,
    expandDirectories: false,
  };
  return /[*?[]/.test(rest) ? orNothing(() => globSync(rest, options).sort()) : [resolve(cwd, rest)];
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
