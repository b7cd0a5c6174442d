import { describe, expect, it } from 'vitest';
import { normalizeChord } from './chords';
import { buildKeymap, chordsFor, COMMANDS } from './commands';

/** What a terminal sends to its program: typing, control and Meta characters, and keys with one modifier but Shift. */
const NEEDED_BY_PROGRAMS =
  /^(Shift\+.|[^+]+|Ctrl\+([A-Z2-8[\]\\/]|Space|Up|Down|Left|Right|Home|End|Page.*)|Ctrl\+Shift\+[-26/]|Alt\+[^+]+|(Ctrl\+Alt|Alt\+Shift)\+\D)$/;

describe.each(['linux', 'mac'] as const)('the default chords on %s', (platform) => {
  const chords = Object.values(COMMANDS).flatMap((command) => command[platform]);

  it('are in normal form', () => expect(chords.map(normalizeChord)).toEqual(chords));
  it('do not collide', () => expect(chords.filter((chord, index) => chords.indexOf(chord) !== index)).toEqual([]));
  it('take no key that a shell or vim needs', () => {
    expect(chords.filter((chord) => NEEDED_BY_PROGRAMS.test(chord))).toEqual([]);
  });
});

it("puts the user's chords on top", () => {
  const keymap = buildKeymap(false, { 'shift+ctrl+d': null, f2: 'pane.splitRight', F3: 'no.such', 'A+B': 'tab.new' });
  expect(chordsFor(keymap, 'pane.splitRight')).toEqual(['F2']);
  expect(keymap.size).toBe(buildKeymap(false, {}).size);
});
