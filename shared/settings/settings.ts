import * as z from 'zod';
import { COMMAND_NAMES } from './commands';
import { COLOR_NAMES, THEMES } from './themes';

const flag = (initial: boolean, description: string): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(initial).describe(description);

// A NUL cannot be passed to a program, and any other control character is a backslash that should have been doubled.
const plainText = z
  .string()
  .trim()
  .refine((text) => !/\p{Cc}/u.test(text), 'expected text without control characters');
const programPath = plainText.min(1);
const hexColor = z.string().regex(/^#[0-9a-fA-F]{6}$/, 'expected a colour such as "#7aa2f7"');

function themeSettings(
  own: string[],
): Record<'theme' | 'darkTheme' | 'lightTheme', z.ZodDefault<z.ZodEnum<Record<string, string>>>> {
  const names = [...Object.keys(THEMES), ...own];
  return {
    theme: z
      .enum([...names, 'system'])
      .default('mullion-dark')
      .describe('The colours of the whole window. `system` follows the desktop, with `darkTheme` and `lightTheme`.'),
    darkTheme: z
      .enum(names)
      .default('mullion-dark')
      .describe('The theme when `theme` is `system` and the desktop is dark.'),
    lightTheme: z
      .enum(names)
      .default('mullion-light')
      .describe('The theme when `theme` is `system` and the desktop is light.'),
  };
}

/** The one description of the settings: it checks the file, and generates the JSON Schema and the manual's table. */
export const settingsSchema = z.strictObject({
  fontFamily: plainText
    // A name copied from a web page may have no-break spaces, and would then match no font.
    .overwrite((name) => name.replaceAll('\u00a0', ' '))
    .min(1)
    .default('JetBrains Mono')
    .describe(
      'The font of the panes, or several with commas. JetBrains Mono is bundled. So are the Nerd Font symbols.',
    ),
  fontSize: z.number().min(6).max(72).default(13).describe('The font size in pixels.'),
  lineHeight: z.number().min(1).max(2).default(1).describe("The height of a row, as a multiple of the font's own."),
  ligatures: flag(false, 'Draw sequences such as `=>` as one sign, in fonts that have ligatures.'),
  cursorStyle: z
    .enum(['block', 'bar', 'underline'])
    .default('block')
    .describe('The shape of the cursor, until a program chooses another.'),
  cursorBlink: flag(false, 'Blink the cursor.'),
  padding: z.int().min(0).max(64).default(8).describe('The space around the panes, in pixels.'),
  titleBar: z
    .enum(['tabs', 'system'])
    .default('tabs')
    .describe("Whether the tabs are the title bar, or lie below the system's. It applies to new windows."),
  menuBar: flag(false, 'Show the menu bar on Linux. The last button of the tab bar always has the same menus.'),
  scrollback: z.int().min(0).max(1_000_000).default(10_000).describe('The lines of history that each pane keeps.'),
  ...themeSettings([]),
  colors: z
    .partialRecord(z.enum(COLOR_NAMES), hexColor)
    .default({})
    .describe("Colours that replace the theme's, each as `#rrggbb`."),
  hostColors: z
    .record(z.string().min(1), hexColor)
    .default({})
    .describe('A colour for each ssh destination, as `#rrggbb`. It marks its tabs and its rows in the sidebar.'),
  minimumContrast: z
    .number()
    .min(0)
    .max(21)
    .default(0)
    .describe(
      'Text is recoloured to reach this contrast ratio. 1 is off; 0 means 4.5 in light themes and 1 in dark ones.',
    ),
  keybindings: z
    .record(z.string(), z.enum(COMMAND_NAMES).nullable())
    .default({})
    .describe('Chords such as `Ctrl+Shift+D`, each with the name of a command, or `null` to unbind it.'),
  shell: plainText.default('').describe('The program of a plain shell tab. Empty means your login shell.'),
  shellArgs: z.array(z.string()).default([]).describe('The arguments for `shell`.'),
  bell: z.enum(['visual', 'sound', 'none']).default('visual').describe('What happens when a program rings the bell.'),
  copyOnSelect: flag(false, 'Copy text to the clipboard as soon as it is selected.'),
  altIsMeta: flag(true, 'Send Alt (Option on macOS) as Meta. Turn it off to type accents with Option.'),
  localEcho: z
    .enum(['auto', 'on', 'off'])
    .default('auto')
    .describe('Show typing before the server echoes it. `auto` does so when the round trip is above 30 ms.'),
  tmuxPath: programPath.default('tmux').describe('The tmux on this computer: a path, or a name on `PATH`.'),
  remoteTmuxPaths: z
    .record(z.string().min(1), programPath)
    .default({})
    .describe('The path of tmux for each ssh destination that does not have it on `PATH`.'),
  editorCommand: plainText
    .min(1)
    .default('${VISUAL:-${EDITOR:-vi}} +{line} {file}')
    .describe(
      "The shell command that a click on a path runs on the pane's host. `{file}`, `{line}` and `{column}` are filled in.",
    ),
  downloadFolder: plainText
    .default('')
    .describe("Where Download File… saves. Empty means the desktop's downloads folder."),
  tmuxAdditions: flag(
    true,
    'Add aliases, hooks and at times a second client to a tmux server, to show its popups and modes. They go at detach.',
  ),
  saveSessions: flag(
    true,
    'Keep a [copy](restore.md) of the tabs, folders and command lines of each open session. Command lines can hold secrets.',
  ),
  saveScrollback: flag(false, "Keep each pane's last 2,000 lines in that copy too. They can hold secrets."),
  restorePrograms: z
    .array(plainText)
    .default([])
    .describe('Programs that start by themselves in a restored session, such as `vim`. All others wait for Enter.'),
  lossless: flag(false, 'Stream every byte of every pane, instead of sampling a pane that floods.'),
  unloadAfter: z
    .number()
    .min(0)
    .max(604_800)
    .default(600)
    .describe("The seconds out of sight before a pane's terminal is dropped to save memory. 0 means never."),
  screenReader: flag(false, "Expose the panes' text to screen readers."),
  renderer: z
    .enum(['auto', 'dom', 'webgl'])
    .default('auto')
    .describe('How panes are drawn. `auto` uses WebGL where a graphics card is available.'),
  notifications: flag(
    true,
    'Show a desktop notification when a pane out of sight sends one, or [needs you](sidebar.md).',
  ),
  clipboardWrite: flag(true, 'Let programs write to the clipboard with OSC 52. They can never read it.'),
  confirmClose: flag(true, 'Ask before closing a pane, a tab or the window ends a running program.'),
  confirmMultilinePaste: flag(true, 'Ask before pasting several lines into a program without bracketed paste.'),
  inlineImages: flag(true, 'Show the [pictures](pictures.md) that programs send.'),
});

export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

export const SETTING_NAMES = Object.keys(settingsSchema.shape) as (keyof Settings)[];

export function isSettingName(name: string): name is keyof Settings {
  return Object.hasOwn(settingsSchema.shape, name);
}

/** The schemas of the settings, for a user who has themes of their own. */
export function shapeWithThemes(own: string[]): typeof settingsSchema.shape {
  return own.length === 0 ? settingsSchema.shape : { ...settingsSchema.shape, ...themeSettings(own) };
}

/** The JSON Schema of the settings file, which may also name its schema. */
export function settingsJsonSchema(ownThemes: string[] = []): z.core.JSONSchema.BaseSchema {
  const fileSchema = z.strictObject({
    ...shapeWithThemes(ownThemes),
    $schema: z.string().optional().describe('Where editors find this schema.'),
  });
  return {
    ...z.toJSONSchema(fileSchema, { io: 'input', target: 'draft-7' }),
    title: 'Mullion settings',
    // VS Code reads these two, and then accepts what Mullion accepts.
    allowComments: true,
    allowTrailingCommas: true,
  };
}
