import { expect, it } from 'vitest';
import { chordBytes } from './chord-bytes';

it.each([
  ['M-.', '\x1b.'],
  ['M--', '\x1b-'],
  ['M-B', '\x1bB'],
  ['C-c', '\x03'],
  ['C-S-y', '\x19'],
  ['C-2', '\0'],
  ['C-_', '\x1f'],
  ['C-/', '\x1f'],
  ['C-^', '\x1e'],
  ['C-8', '\x7f'],
  ['C-1', '1'],
  ['C-M-]', '\x1b\x1d'],
])('%s sends what xterm sends', (name, bytes) => expect(chordBytes(name)).toBe(bytes));

it.each(['a', 'C', 'M-Enter', 'C-Space', 'C-Up'])('%s is left to others', (name) =>
  expect(chordBytes(name)).toBeUndefined(),
);
