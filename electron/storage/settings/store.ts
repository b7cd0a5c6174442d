import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SETTINGS, isSettingName, settingsJsonSchema, type Settings } from '../../../shared/settings/settings';
import { errorMessage } from '../../../shared/text/text';
import { writeFileAtomically } from '../files/atomic';
import { isMissingFileError } from '../files/errors';
import { linkChain } from '../files/links';
import { encodeTextFile, readTextFile } from '../files/text-file';
import { watchPath } from '../files/watch';
import { checkSetting } from './check';
import { setProperty } from './jsonc';
import { parseSettings } from './parse';
import { SCHEMA_FILE_NAME, starterText } from './starter';

export const MAX_SETTINGS_BYTES = 1024 * 1024;

/** The settings in force, kept equal to a file that the user owns. */
export class SettingsStore {
  settings: Settings = DEFAULT_SETTINGS;
  /** A message for each mistake in the file. */
  problems: string[] = [];

  private readonly listeners: (() => void)[] = [];
  private stopWatching: (() => void) | undefined;

  constructor(private readonly file: string) {
    this.reload();
  }

  /** Calls back whenever `settings` or `problems` have changed, through an editor or through `update`. */
  watch(onChange: () => void): void {
    this.listeners.push(onChange);
    this.stopWatching ??= watchPath(this.file, () => this.reload());
    // The file may have changed since it was read.
    this.reload();
  }

  /** Makes sure that there is a file to open in an editor, and returns its path. */
  ensureFile(): string {
    if (!existsSync(this.file)) writeFileAtomically(this.file, starterText());
    try {
      // Written each time, so that it describes the version that is running.
      const schema = `${JSON.stringify(settingsJsonSchema(), undefined, 2)}\n`;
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
      const checked = checkSetting(key, value);
      if ('problem' in checked) throw new Error(checked.problem);
      if (!existsSync(this.file)) this.ensureFile();
      const { text, encoding } = readTextFile(this.file, MAX_SETTINGS_BYTES);
      writeFileAtomically(this.file, encodeTextFile(setProperty(text, key, checked.value), encoding));
    } catch (error) {
      throw new Error(`Cannot save "${key}" in ${this.file}: ${errorMessage(error)}`, { cause: error });
    }
    this.reload();
  }

  close(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.listeners.length = 0;
  }

  private reload(): void {
    const { settings, problems } = this.read();
    const named = problems.map((problem) => `${basename(this.file)}: ${problem}`);
    if (isDeepStrictEqual([settings, named], [this.settings, this.problems])) return;
    this.settings = settings;
    this.problems = named;
    for (const listener of this.listeners) listener();
  }

  private read(): { settings: Settings; problems: string[] } {
    try {
      return parseSettings(readTextFile(this.file, MAX_SETTINGS_BYTES).text);
    } catch (error) {
      if (!isMissingFileError(error)) return { settings: this.settings, problems: [errorMessage(error)] };
      const [, ...targets] = linkChain(this.file);
      if (targets.length === 0) return { settings: DEFAULT_SETTINGS, problems: [] };
      return { settings: this.settings, problems: [`it links to ${targets.at(-1)}, which does not exist`] };
    }
  }
}
