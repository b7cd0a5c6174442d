import fc from 'fast-check';
import { expect, it } from 'vitest';
import { normalizeChord } from './chords';

it.each([
  ['shift + control + d', 'Ctrl+Shift+D'],
  ['super+option+ArrowLeft', 'Alt+Cmd+Left'],
  ['Ctrl++', 'Ctrl++'],
  ['ctrl+plus', 'Ctrl++'],
  ['Ctrl+ß', 'Ctrl+ß'],
  ['f12', 'F12'],
  ['', undefined],
  ['Ctrl+', undefined],
  ['Ctrl+Shift', undefined],
  ['Hyper+A', undefined],
])('reads %j as %j', (text, chord) => expect(normalizeChord(text)).toBe(chord));

it('gives one normal form, whatever the order of the modifiers', () => {
  const modifiers = fc.shuffledSubarray(['ctrl', 'Alt', 'SHIFT', 'cmd']);
  const key = fc.oneof(fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }), fc.constantFrom('+', 'esc', 'ß'));
  fc.assert(
    fc.property(modifiers, key, (held, name) => {
      const chord = normalizeChord([...held, name].join('+'));
      expect(normalizeChord([...held.toReversed(), name].join('+'))).toBe(chord);
      if (chord !== undefined) expect(normalizeChord(chord)).toBe(chord);
    }),
    { seed: 6, numRuns: 500 },
  );
});
