import { chordBytes, lossyBytes } from './chord-bytes';

const LETTERS = new Map(
  Object.entries({
    Up: 'A',
    Down: 'B',
    Right: 'C',
    Left: 'D',
    Home: 'H',
    End: 'F',
    F1: 'P',
    F2: 'Q',
    F3: 'R',
    F4: 'S',
  }),
);
const NUMBERS = new Map(
  Object.entries({
    ...{ IC: 2, DC: 3, PPage: 5, NPage: 6 },
    ...{ F5: 15, F6: 17, F7: 18, F8: 19, F9: 20, F10: 21, F11: 23, F12: 24 },
  }),
);
const PLAIN = new Map(
  Object.entries({ Enter: '\r', Tab: '\t', BTab: '\x1b[Z', Space: ' ', BSpace: '\x7f', Escape: '\x1b' }),
);
const WITH_CONTROL = new Map(Object.entries({ Space: '\0', BSpace: '\b' }));
/** In this form tmux need not wait for `escape-time` to tell Escape from the start of a sequence. */
const WHOLE_ESCAPE = '\x1b[27;1u';

/** What xterm sends to tmux for a key, given tmux's name for it. */
export function keyBytes(name: string): string {
  const [, control, meta, shift, key = ''] = /^(C-)?(M-)?(S-)?(.+)$/su.exec(name) ?? [];
  const modifiers = 1 + (shift ? 1 : 0) + (meta ? 2 : 0) + (control ? 4 : 0);
  const [letter, number] = [LETTERS.get(key), NUMBERS.get(key)];
  if (letter) return modifiers === 1 ? `\x1bO${letter}` : `\x1b[1;${modifiers}${letter}`;
  if (number) return modifiers === 1 ? `\x1b[${number}~` : `\x1b[${number};${modifiers}~`;
  const named = (control && WITH_CONTROL.get(key)) ?? PLAIN.get(key);
  const bytes = named === undefined ? (lossyBytes(name) ?? chordBytes(name) ?? key) : (meta ? '\x1b' : '') + named;
  return bytes === '\x1b' ? WHOLE_ESCAPE : bytes;
}
