import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SETTINGS, isSettingName, settingsJsonSchema, type Settings } from '../../../shared/settings/settings';
import type { Theme } from '../../../shared/settings/themes';
import { errorMessage } from '../../../shared/text/text';
import { writeFileAtomically } from '../files/atomic';
import { isMissingFileError } from '../files/errors';
import { linkChain } from '../files/links';
import { encodeTextFile, readTextFile } from '../files/text-file';
import { ANY_ENTRY, watchPath } from '../files/watch';
import { checkSetting } from './check';
import { setProperty } from './jsonc';
import { parseSettings } from './parse';
import { SCHEMA_FILE_NAME, starterText } from './starter';
import { readThemeFile, readThemeFolder, themeNameOf } from './theme-folder';

export const MAX_SETTINGS_BYTES = 1024 * 1024;

/** The settings in force, kept equal to a file that the user owns. */
export class SettingsStore {
  settings: Settings = DEFAULT_SETTINGS;
  /** A message for each mistake in the file. */
  problems: string[] = [];

  /** From the `themes` folder beside the file. */
  themes: Record<string, Theme> = {};
  private readonly listeners: (() => void)[] = [];
  private stopWatching: (() => void) | undefined;

  constructor(private readonly file: string) {
    this.reload();
  }

  /** Calls back whenever `settings` or `problems` have changed, through an editor or through `update`. */
  watch(onChange: () => void): void {
    this.listeners.push(onChange);
    if (!this.stopWatching) {
      const stops = [
        watchPath(this.file, () => this.reload()),
        watchPath(join(this.themeFolder, ANY_ENTRY), () => this.reload()),
      ];
      this.stopWatching = () => stops.forEach((stop) => stop());
    }
    // The file may have changed since it was read.
    this.reload();
  }

  /** Makes sure that there is a file to open in an editor, and returns its path. */
  ensureFile(): string {
    if (!existsSync(this.file)) writeFileAtomically(this.file, starterText());
    try {
      // Written each time, so that it describes the version that is running.
      const schema = `${JSON.stringify(settingsJsonSchema(Object.keys(this.themes)), undefined, 2)}\n`;
      writeFileAtomically(join(dirname(this.file), SCHEMA_FILE_NAME), schema);
    } catch {
      // The schema only helps editors: a read-only folder must not keep the user from seeing the settings.
    }
    return this.file;
  }

  /** Changes one setting in the file, and leaves every other byte of it as it is. */
  update(key: keyof Settings, value: unknown): void {
    try {
      if (!isSettingName(key)) throw new Error('there is no such setting');
      const checked = checkSetting(key, value, Object.keys(this.themes));
      if ('problem' in checked) throw new Error(checked.problem);
      if (!existsSync(this.file)) this.ensureFile();
      const { text, encoding } = readTextFile(this.file, MAX_SETTINGS_BYTES);
      writeFileAtomically(this.file, encodeTextFile(setProperty(text, key, checked.value), encoding));
    } catch (error) {
      throw new Error(`Cannot save "${key}" in ${this.file}: ${errorMessage(error)}`, { cause: error });
    }
    this.reload();
  }

  /** Copies a theme file into the folder, and chooses it. */
  importTheme(file: string): void {
    readThemeFile(file);
    writeFileAtomically(join(this.themeFolder, basename(file)), readFileSync(file));
    this.reload();
    this.update('theme', themeNameOf(file));
    this.ensureFile();
  }

  close(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.listeners.length = 0;
  }

  private get themeFolder(): string {
    return join(dirname(this.file), 'themes');
  }

  private reload(): void {
    const { themes, problems: themeProblems } = readThemeFolder(this.themeFolder);
    const { settings, problems } = this.read(Object.keys(themes));
    const named = problems.map((problem) => `${basename(this.file)}: ${problem}`).concat(themeProblems);
    if (isDeepStrictEqual([settings, named, themes], [this.settings, this.problems, this.themes])) return;
    this.themes = themes;
    this.settings = settings;
    this.problems = named;
    for (const listener of this.listeners) listener();
  }

  private read(ownThemes: string[]): { settings: Settings; problems: string[] } {
    try {
      return parseSettings(readTextFile(this.file, MAX_SETTINGS_BYTES).text, ownThemes);
    } catch (error) {
      if (!isMissingFileError(error)) return { settings: this.settings, problems: [errorMessage(error)] };
      const [, ...targets] = linkChain(this.file);
      if (targets.length === 0) return { settings: DEFAULT_SETTINGS, problems: [] };
      return { settings: this.settings, problems: [`it links to ${targets.at(-1)}, which does not exist`] };
    }
  }
}
