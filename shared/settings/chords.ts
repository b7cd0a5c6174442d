/** A chord is modifiers and one key, such as `Ctrl+Shift+D`. Its normal form has the modifiers in this order. */
const MODIFIERS = ['Ctrl', 'Alt', 'Shift', 'Cmd'];

const NAMED_KEYS = [
  ...['Up', 'Down', 'Left', 'Right', 'Home', 'End', 'PageUp', 'PageDown'],
  ...['Insert', 'Delete', 'Backspace', 'Enter', 'Tab', 'Escape', 'Space'],
  ...Array.from({ length: 24 }, (_, index) => `F${index + 1}`),
];

const SPELLINGS = new Map<string, string>([
  ...[...MODIFIERS, ...NAMED_KEYS].map((name): [string, string] => [name.toLowerCase(), name]),
  ...['Up', 'Down', 'Left', 'Right'].map((name): [string, string] => [`arrow${name.toLowerCase()}`, name]),
  ...Object.entries({ control: 'Ctrl', option: 'Alt', command: 'Cmd', super: 'Cmd', meta: 'Cmd' }),
  ...Object.entries({ esc: 'Escape', return: 'Enter', pgup: 'PageUp', pgdn: 'PageDown', plus: '+', minus: '-' }),
]);

/** The normal form of a chord as a person wrote it, or undefined if it is none. */
export function normalizeChord(text: string): string | undefined {
  const parts = text.split(/\+(?!$)/).map((part) => SPELLINGS.get(part.trim().toLowerCase()) ?? part.trim());
  const key = parts.pop() ?? '';
  const isCharacter = [...key].length === 1;
  if (!isCharacter && !NAMED_KEYS.includes(key)) return undefined;
  if (!parts.every((part) => MODIFIERS.includes(part))) return undefined;
  // The capital of ß is two letters.
  const capital = isCharacter && key.toUpperCase().length === key.length ? key.toUpperCase() : key;
  return [...MODIFIERS.filter((name) => parts.includes(name)), capital].join('+');
}
