import { normalizeChord } from '../../../shared/settings/chords';
import { DEFAULT_SETTINGS, isSettingName, SETTING_NAMES, type Settings } from '../../../shared/settings/settings';
import { COLOR_NAMES } from '../../../shared/settings/themes';
import { checkSetting, didYouMean, quote } from './check';
import { describePosition, getNodeValue, parseObject, propertiesOf, type Node } from './jsonc';

/** More than this means that the file is not a settings file at all. */
const MAX_PROBLEMS = 50;

type Report = (offset: number, path: string, describe: () => string) => void;

interface KeyRule {
  /** The key's normal form, or undefined if it is not allowed. */
  normalize(key: string): string | undefined;
  describeMistake(key: string): string;
}

const DESTINATION: KeyRule = {
  normalize: (key) => key.trim() || undefined,
  describeMistake: () => 'the ssh destination cannot be empty',
};

/** Settings that are checked entry by entry, so that one bad entry does not cost the others. */
const ENTRY_KEYS: Partial<Record<keyof Settings, KeyRule>> = {
  keybindings: {
    normalize: normalizeChord,
    describeMistake: () => 'this is not a chord; write modifiers and one key, such as "Ctrl+Shift+D"',
  },
  colors: {
    normalize: (key) => COLOR_NAMES.find((name) => name === key),
    describeMistake: (key) => `unknown colour${didYouMean(key, COLOR_NAMES)}`,
  },
  remoteTmuxPaths: DESTINATION,
  hostColors: DESTINATION,
};

const SET_TWICE = 'set more than once; the last value counts';

function readEntries(setting: keyof Settings, rule: KeyRule, object: Node, report: Report): object {
  const entries = {};
  for (const { key, keyOffset, value } of propertiesOf(object)) {
    const path = `${quote(key)} in "${setting}"`;
    const name = rule.normalize(key);
    if (name === undefined) {
      report(keyOffset, path, () => rule.describeMistake(key));
      continue;
    }
    if (Object.hasOwn(entries, name)) report(keyOffset, path, () => SET_TWICE);
    const checked = checkSetting(setting, { [name]: getNodeValue(value) as unknown });
    if ('problem' in checked) report(value.offset, path, () => checked.problem);
    else Object.assign(entries, checked.value);
  }
  return entries;
}

/** Applies every setting that is right and describes each one that is not. Throws if the text cannot be parsed. */
export function parseSettings(text: string, ownThemes: string[] = []): { settings: Settings; problems: string[] } {
  const problems: string[] = [];
  let problemCount = 0;
  const report: Report = (offset, path, describe) => {
    if (++problemCount <= MAX_PROBLEMS) problems.push(`${describePosition(text, offset)}: ${path}: ${describe()}`);
  };

  const values: Record<string, unknown> = {};
  for (const { key, keyOffset, value } of propertiesOf(parseObject(text))) {
    if (key === '$schema') continue;
    if (!isSettingName(key)) {
      report(keyOffset, quote(key), () => `unknown setting${didYouMean(key, SETTING_NAMES)}`);
      continue;
    }
    if (key in values) report(keyOffset, quote(key), () => SET_TWICE);
    const rule = ENTRY_KEYS[key];
    const checked =
      rule && value.type === 'object'
        ? { value: readEntries(key, rule, value, report) }
        : checkSetting(key, getNodeValue(value), ownThemes);
    if ('problem' in checked) report(value.offset, quote(key), () => checked.problem);
    else values[key] = checked.value;
  }

  if (problemCount > MAX_PROBLEMS) problems.push(`${problemCount - MAX_PROBLEMS} more problems are not shown`);
  return { settings: { ...DEFAULT_SETTINGS, ...values }, problems };
}
