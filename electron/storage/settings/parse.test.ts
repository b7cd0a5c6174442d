import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_SETTINGS, SETTING_NAMES, settingsSchema } from '../../../shared/settings/settings';
import { parseSettings } from './parse';
import { starterText } from './starter';

it.each(['', ' \n', '// nothing yet', '{}', starterText(), starterText().replaceAll('// "', '"')])(
  'reads text %# as the defaults',
  (text) => expect(parseSettings(text)).toEqual({ settings: DEFAULT_SETTINGS, problems: [] }),
);

it.each([
  ['"fontsize": 20', 'column 1: "fontsize": unknown setting; did you mean "fontSize"?'],
  ['"font_famliy": "x"', 'column 1: "font_famliy": unknown setting; did you mean "fontFamily"?'],
  ['"scrollbackLines": 1', 'column 1: "scrollbackLines": unknown setting; did you mean "scrollback"?'],
  ['"__proto__": {}', 'column 1: "__proto__": unknown setting'],
  ['"fontSize": "20"', 'column 13: "fontSize": expected a number, found "20"'],
  ['"fontSize": 2', 'column 13: "fontSize": expected at least 6, found 2'],
  ['"fontSize": 1e999', 'column 13: "fontSize": expected a number, found Infinity'],
  ['"scrollback": 1.5', 'column 15: "scrollback": expected a whole number, found 1.5'],
  ['"tmuxPath": " "', 'column 13: "tmuxPath": it cannot be empty'],
  ['"shell": "a\\tb"', 'column 10: "shell": expected text without control characters, found "a\\tb"'],
  ['"lossless": "true"', 'column 13: "lossless": expected true or false, found "true"'],
  ['"colors": []', 'column 11: "colors": expected an object in { }, found []'],
  ['"shellArgs": ["-l", 1]', 'column 14: "shellArgs": expected text in double quotes, found 1'],
  [
    '"bell": "Sounds"',
    'column 9: "bell": expected one of "visual", "sound", "none", found "Sounds"; did you mean "sound"?',
  ],
])('reports %s and applies the rest', (line, problem) => {
  expect(parseSettings(`{\r\n${line}, // why\r\n"padding": 3,\r\n}`)).toEqual({
    settings: { ...DEFAULT_SETTINGS, padding: 3 },
    problems: [`line 2, ${problem}`],
  });
});

it('checks keybindings, colours and paths entry by entry', () => {
  const { settings, problems } = parseSettings(`{
"keybindings": {
"shift+ctrl+d": null,
"Ctrl+Banana": "tab.new",
"F2": "tab.renam",
"F3": "tab.new" },
"colors": { "red": "#ff0000",
"blue": "blue",
"bright_red": "#ff0000" },
"remoteTmuxPaths": { "me@web.example": "/opt/tmux",
"db": 1 } }`);
  expect(settings.keybindings).toEqual({ 'Ctrl+Shift+D': null, F3: 'tab.new' });
  expect(settings.colors).toEqual({ red: '#ff0000' });
  expect(settings.remoteTmuxPaths).toEqual({ 'me@web.example': '/opt/tmux' });
  expect(problems).toEqual([
    'line 4, column 1: "Ctrl+Banana" in "keybindings": this is not a chord; write modifiers and one key, such as "Ctrl+Shift+D"',
    'line 5, column 7: "F2" in "keybindings": "tab.renam" is not a known name; did you mean "tab.rename"?',
    'line 8, column 9: "blue" in "colors": expected a colour such as "#7aa2f7", found "blue"',
    'line 9, column 1: "bright_red" in "colors": unknown colour; did you mean "brightRed"?',
    'line 11, column 7: "db" in "remoteTmuxPaths": expected text in double quotes, found 1',
  ]);
});

it('reads a font name that was copied from a web page', () => {
  expect(parseSettings('{"fontFamily": " Fira\u00a0Code"}').settings.fontFamily).toBe('Fira Code');
});

it('takes the last of two equal keys, and says so', () => {
  const { settings, problems } = parseSettings('{"padding": 1,\n"padding": 2}');
  expect(settings.padding).toBe(2);
  expect(problems).toEqual(['line 2, column 1: "padding": set more than once; the last value counts']);
});

it.each([
  ['{"padding": 1\n"fontSize": 9}', 'line 2, column 1: expected a comma before this'],
  ['{"padding": 1', 'line 1, column 14: expected a closing }'],
  ['{“padding”: 1}', 'line 1, column 2: unexpected “padding”; keys and text need straight double quotes'],
  ['{\u00a0"padding": 1}', 'line 1, column 2: unexpected invisible character U+00A0'],
  ['{"lossless": True}', 'unexpected True; write true'],
  ['# note\n{}', 'comments start with //'],
  ['[]', 'line 1, column 1: the settings must be inside { }'],
  ['['.repeat(200_000), 'nested too deeply'],
])('refuses broken text %#', (text, message) => expect(() => parseSettings(text)).toThrow(message));

it('limits the number of problems', () => {
  const { problems } = parseSettings(`{${'"x": 1,'.repeat(1000)}}`);
  expect(problems).toHaveLength(51);
  expect(problems.at(-1)).toBe('950 more problems are not shown');
});

it('gives valid settings for any object', () => {
  const anyObject = fc.dictionary(fc.constantFrom(...SETTING_NAMES), fc.jsonValue({ maxDepth: 2 }));
  fc.assert(
    fc.property(
      anyObject,
      (object) => settingsSchema.safeParse(parseSettings(JSON.stringify(object)).settings).success,
    ),
    { seed: 1, numRuns: 300 },
  );
});

it('takes a name in another letter case, or with spaces around it', () => {
  const { settings, problems } = parseSettings(
    '{"theme": " Fjord ", "bell": "NONE", "keybindings": {"F5": "Tab.New"}}',
  );
  expect([settings.theme, settings.bell, settings.keybindings, problems]).toEqual([
    'fjord',
    'none',
    { F5: 'tab.new' },
    [],
  ]);
});
