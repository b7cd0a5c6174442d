import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Theme } from '../../../shared/settings/themes';
import { errorMessage } from '../../../shared/text/text';
import { readTextFile } from '../files/text-file';
import { parseTheme } from './theme-file';

const MOST = { bytes: 256 * 1024, themes: 1000 };

const titleOf = (file: string): string => basename(file).replace(/\.(conf|toml|json|itermcolors|theme|txt)$/i, '');

/** As the `theme` setting spells it: `Tokyo Night.conf` is `tokyo-night`. */
export const themeNameOf = (file: string): string => titleOf(file).trim().toLowerCase().replace(/\s+/g, '-');

export function readThemeFile(file: string): Theme {
  try {
    return parseTheme(readTextFile(file, MOST.bytes).text, titleOf(file));
  } catch (cause) {
    throw new Error(`${basename(file)}: ${errorMessage(cause)}`, { cause });
  }
}

/** A wrong file costs no other. */
export function readThemeFolder(folder: string): { themes: Record<string, Theme>; problems: string[] } {
  const [themes, problems]: [[string, Theme][], string[]] = [[], []];
  try {
    const files = existsSync(folder) ? readdirSync(folder).filter((name) => !/^\.|~$/.test(name)) : [];
    for (const file of files.slice(0, MOST.themes)) {
      try {
        themes.push([themeNameOf(file), readThemeFile(join(folder, file))]);
      } catch (error) {
        problems.push(`themes/${errorMessage(error)}`);
      }
    }
  } catch (error) {
    problems.push(errorMessage(error));
  }
  return { themes: Object.fromEntries(themes), problems: problems.slice(0, 20) };
}
