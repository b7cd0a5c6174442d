import type * as z from 'zod';
import { DEFAULT_SETTINGS, SETTING_NAMES, settingsJsonSchema } from '../../../../shared/settings/settings';
import { COLOR_NAMES, THEMES } from '../../../../shared/settings/themes';

const code = (value: unknown): string => `\`${String(value)}\``;

const TYPE_NAMES: Record<string, string> = {
  boolean: '`true`, `false`',
  string: 'text',
  array: 'list of text',
  object: 'object',
};

function allowedValues({ type, enum: choices, minimum, maximum }: z.core.JSONSchema.BaseSchema): string {
  if (choices?.includes(DEFAULT_SETTINGS.darkTheme)) {
    return `a [theme](#themes)${choices.includes('system') ? ', `system`' : ''}`;
  }
  if (choices) return choices.map(code).join(', ');
  return TYPE_NAMES[String(type)] ?? `${minimum} to ${maximum}${type === 'integer' ? ', whole' : ''}`;
}

/** The text of docs/settings.md. */
export function settingsManual(): string {
  const { properties = {} } = settingsJsonSchema();
  const settingRows = SETTING_NAMES.map((name) => {
    const schema = properties[name] as z.core.JSONSchema.BaseSchema;
    return `| ${code(name)} | ${code(JSON.stringify(schema.default))} | ${allowedValues(schema)} | ${schema.description} |`;
  });
  const themeRows = Object.entries(THEMES).map(
    ([name, { title, dark, palette }]) =>
      `| ${code(name)} | ${title} | ${dark ? 'dark' : 'light'} | ${code(palette.background)} | ${code(palette.accent)} |`,
  );

  return `<!-- Generated from shared/settings/settings.ts by: npm run test:unit -- manual -u -->

# Settings

The **Open Settings** command opens the settings file, and first creates it with every setting commented out. Changes
apply when you save. If \`$VISUAL\` or \`$EDITOR\` is set, that editor runs in a tab; otherwise the desktop chooses one.

| Platform | File |
| --- | --- |
| Linux | \`$XDG_CONFIG_HOME/mullion/config.json\`, by default \`~/.config/mullion/config.json\` |
| macOS | \`~/Library/Application Support/mullion/config.json\` |

\`\`\`jsonc
{
  "$schema": "./config.schema.json",
  "fontSize": 14,
  "theme": "system", // follow the desktop
  "colors": { "accent": "#e6c070" },
  "keybindings": { "F2": "tab.rename", "Ctrl+Shift+R": null },
  "remoteTmuxPaths": { "me@build": "/opt/tmux/bin/tmux" },
}
\`\`\`

Editors complete and check the file with [config.schema.json](config.schema.json), which Open Settings puts beside it.

## Reference

| Key | Default | Values | Meaning |
| --- | --- | --- | --- |
${settingRows.join('\n')}

## Themes

**Choose Theme…** previews each theme as you move through the list.

| Name | Title | Kind | Background | Accent |
| --- | --- | --- | --- | --- |
${themeRows.join('\n')}

Against the background, text has a contrast of at least 9:1 in every theme. The accent and the ANSI colours have at least
4.5:1, except for black in dark themes and the two whites in light ones.

\`colors\` takes these keys: ${COLOR_NAMES.map(code).join(', ')}.

### Your own

**Import Theme…** reads a theme file of Ghostty, kitty, Alacritty (TOML), iTerm2 (XML) or Windows Terminal. So does putting one into a \`themes\` folder beside the settings. \`Tokyo Night.conf\` is then the theme \`tokyo-night\`, in the picker and in the schema that Open Settings writes. A file may be UTF-8 or UTF-16, in any letter case, and up to 256 KiB long; the folder may hold 1,000. A wrong file is reported with its line, and costs no other. Colours are hexadecimal, and those that a file lacks come from Mullion's own theme.

## Keybindings

A chord is any of \`Ctrl\`, \`Alt\`, \`Shift\` and \`Cmd\`, in any order and case, and one key, joined by \`+\`. Your entries go on
top of the defaults. [keys.md](keys.md) lists the commands and their default chords.

## Mistakes

The file is JSON with comments and trailing commas, in UTF-8 or UTF-16, with or without a byte-order mark, with any line
ends, and at most 1 MiB long. It may be a symbolic link. The window, \`mullion doctor\` and \`mullion ctl settings.get\` show
what is wrong with it:

\`\`\`text
config.json: line 3, column 3: "fontsize": unknown setting; did you mean "fontSize"?
\`\`\`

| The file | What applies |
| --- | --- |
| is missing or empty | The defaults. |
| has an unknown key or a wrong value | The default for that key, and every other setting. |
| has a wrong entry in \`keybindings\`, \`colors\` or \`remoteTmuxPaths\` | Every other entry. |
| has a key twice | The last value. |
| cannot be read or parsed | The values from before it broke; the defaults if it was broken at launch. |

When Mullion saves a setting, such as a chosen theme, it changes that value alone: comments, encoding, line ends,
permissions and links stay. It never writes to a file that it could not read or parse.
`;
}
