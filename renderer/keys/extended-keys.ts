import { chordBytes } from './chord-bytes';
import { tmuxKeyName, type Stroke } from './key-names';

/** A chord with `extended-keys` on, when the terminal tells tmux of every modifier. */
export interface ExtendedKey {
  /** For `send-keys`, with the character as it is typed. */
  name: string;
  /** What tmux 3.5 and newer send to a program that has not asked for extended keys. */
  plain: string;
  /** What older ones send to a program that has asked, where that differs from the usual bytes. */
  sequence?: string;
}

const CHARACTERS: Record<string, string> = { Enter: '\r', Tab: '\t', Space: ' ', BSpace: '\x7f', Escape: '\x1b' };
/** With Ctrl, tmux sends these for the characters that have no control code. It drops the others. */
const WITHOUT_CONTROL: Record<string, string> = {
  ...{ '!': '1', '(': '9', ')': '0', ':': ';', '"': "'", '<': ',', '>': '.', ' ': '\0' },
  ...Object.fromEntries([...`190=+;',.\r\t`].map((character) => [character, character])),
};

function plainWithControl(character: string): string {
  const usual = chordBytes(`C-${character}`);
  const hasControlCode = usual !== undefined && usual !== character;
  return WITHOUT_CONTROL[character] ?? (hasControlCode ? usual : character > '\x7f' ? character : '');
}

/** Undefined for a key that is the same with and without extended keys. */
export function extendedKeyOf(stroke: Stroke): ExtendedKey | undefined {
  const { ctrlKey, altKey, shiftKey } = stroke;
  const base = /^(?:C-)?(?:M-)?(?:S-)?(.+)$/su.exec(tmuxKeyName(stroke) ?? '')?.[1] ?? '';
  const isNamed = Object.hasOwn(CHARACTERS, base);
  const key = !isNamed && shiftKey && /^[a-z]$/.test(base) ? base.toUpperCase() : base;
  const character = isNamed ? CHARACTERS[base]! : key;
  if ([...character].length !== 1 || !(ctrlKey || altKey || (shiftKey && base === 'Enter'))) return undefined;
  const modifiers = 1 + Number(shiftKey) + 2 * Number(altKey) + 4 * Number(ctrlKey);
  const keepsModifiers = ctrlKey ? !/[ 2-8/?@-~]/.test(character) : !altKey;
  return {
    name: `${ctrlKey ? 'C-' : ''}${altKey ? 'M-' : ''}${shiftKey ? 'S-' : ''}${key}`,
    plain: (altKey ? '\x1b' : '') + (ctrlKey ? plainWithControl(character) : character),
    sequence: keepsModifiers ? `\x1b[${character.codePointAt(0)};${modifiers}u` : undefined,
  };
}
