import { normalizeChord } from '../../shared/settings/chords';

/** What matters of a `keydown`, and all that is needed to make it again. */
export type Stroke = Pick<
  KeyboardEvent,
  'key' | 'code' | 'keyCode' | 'ctrlKey' | 'altKey' | 'shiftKey' | 'metaKey' | 'timeStamp'
> & {
  /** Alt has not changed `key`, as Option does on macOS. */
  isPlainAlt?: boolean;
};

/** Keys whose bytes depend on the pane's modes and `TERM`, so that tmux must encode them. */
const ENCODED_BY_TMUX = new Map(
  Object.entries({
    ...{ ArrowUp: 'Up', ArrowDown: 'Down', ArrowLeft: 'Left', ArrowRight: 'Right', Home: 'Home', End: 'End' },
    ...{ PageUp: 'PPage', PageDown: 'NPage', Insert: 'IC', Delete: 'DC' },
    ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, `F${index + 1}`])),
  }),
);
const OTHER_NAMES = new Map(
  Object.entries({ Enter: 'Enter', Tab: 'Tab', Escape: 'Escape', Backspace: 'BSpace', ' ': 'Space' }),
);
const UNSHIFTED = new Map(
  Object.entries({
    ...{ Minus: '-', Equal: '=', BracketLeft: '[', BracketRight: ']', Backslash: '\\', Semicolon: ';' },
    ...{ Quote: "'", Backquote: '`', Comma: ',', Period: '.', Slash: '/', Space: 'Space' },
  }),
);
/** Keys that a terminal sends as the same byte, so that tmux may know them by either name. */
const SAME_BYTE = [
  ['C-Space', 'C-@'],
  ['C-/', 'C-_'],
  ['C-i', 'Tab'],
  ['C-m', 'Enter'],
  ['C-[', 'Escape'],
  ['C-6', 'C-^'],
];

/** @param altTypes Whether Alt types characters (Option on macOS) instead of being Meta. */
export function strokeOf(event: KeyboardEvent, altTypes: boolean, isMac = false): Stroke {
  const { key, code, keyCode, shiftKey, metaKey, timeStamp } = event;
  // Some remote desktops report AltGr as Ctrl and Alt together.
  const isAltGraph = event.getModifierState('AltGraph') && event.ctrlKey && event.altKey;
  const altKey = event.altKey && !isAltGraph && !(altTypes && isCharacter(key) && !event.ctrlKey && !metaKey);
  const ctrlKey = event.ctrlKey && !isAltGraph;
  return { key, code, keyCode, shiftKey, metaKey, timeStamp, altKey, ctrlKey, isPlainAlt: !isMac };
}

/** Text from a dead key, Compose or an input method, as the keys that would type it. */
export function strokesOfText(text: string, timeStamp: number): Stroke[] {
  const unmodified = { code: '', keyCode: 0, ctrlKey: false, altKey: false, shiftKey: false, metaKey: false };
  return [...text].map((key) => ({ ...unmodified, key, timeStamp }));
}

function isCharacter(key: string): boolean {
  return [...key].length === 1;
}

/** The text that a stroke types, if it is plain typing. */
export function typedText({ key, ctrlKey, altKey, metaKey }: Stroke): string | undefined {
  return isCharacter(key) && !ctrlKey && !altKey && !metaKey ? key : undefined;
}

/** What the key says on a US keyboard. */
function physicalKey(code: string): string | undefined {
  return /^(?:Key|Digit)(.)$/.exec(code)?.[1]?.toLowerCase() ?? UNSHIFTED.get(code);
}

/** The name of a stroke in tmux's key tables, with modifiers in the order C, M, S. */
export function tmuxKeyName(stroke: Stroke): string | undefined {
  const { ctrlKey, altKey, shiftKey } = stroke;
  if (stroke.metaKey) return undefined;
  const prefix = (withShift: boolean): string => `${ctrlKey ? 'C-' : ''}${altKey ? 'M-' : ''}${withShift ? 'S-' : ''}`;
  if (stroke.key === 'Tab' && shiftKey) return `${prefix(false)}BTab`;
  const named = ENCODED_BY_TMUX.get(stroke.key) ?? OTHER_NAMES.get(stroke.key);
  if (named) return prefix(shiftKey && (named !== 'Space' || ctrlKey)) + named;
  if (!isCharacter(stroke.key)) return undefined;

  // Ctrl with a Cyrillic letter, or macOS's Option with any key, means the Latin letter on that key.
  const hidesLatin = (altKey && !stroke.isPlainAlt) || (ctrlKey && /(?!\p{Script=Latin})\p{L}/u.test(stroke.key));
  const latin = hidesLatin && stroke.key > '~' ? physicalKey(stroke.code) : undefined;
  const key = latin === undefined ? stroke.key : shiftKey ? latin.toUpperCase() : latin;
  return ctrlKey && /[a-z]/i.test(key) ? prefix(shiftKey) + key.toLowerCase() : prefix(false) + key;
}

export function namesOfSameKey(name: string): string[] {
  return [name, ...(SAME_BYTE.find((names) => names.includes(name)) ?? [])];
}

export function isEncodedByTmux({ key, shiftKey, ctrlKey, altKey }: Stroke): boolean {
  return ENCODED_BY_TMUX.has(key) || (key === 'Tab' && shiftKey && !ctrlKey && !altKey);
}

/** Where a key's place counts as well. On Dvorak, Ctrl+[ must not pass for Ctrl+-, nor Ctrl+Shift+, for Ctrl+Shift+W. */
function keyByPlace({ key, code, shiftKey }: Stroke): string | undefined {
  const place = physicalKey(code);
  if (key > '~' || code.startsWith('Digit')) return place;
  return shiftKey && !/^[a-z]$/i.test(key) && !code.startsWith('Key') ? place : undefined;
}

/** The chords that a stroke may stand for: by what it types, then by where the key is. */
export function chordsOf(stroke: Stroke): string[] {
  const held = Object.entries({
    Ctrl: stroke.ctrlKey,
    Alt: stroke.altKey,
    Shift: stroke.shiftKey,
    Cmd: stroke.metaKey,
  });
  const modifiers = held.filter(([, isHeld]) => isHeld).map(([name]) => name);
  const keys = [stroke.key, keyByPlace(stroke)];
  return keys.flatMap((key) => (key === undefined ? [] : (normalizeChord([...modifiers, key].join('+')) ?? [])));
}
