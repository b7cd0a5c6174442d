import { expect, it } from 'vitest';
import { setProperty } from './jsonc';

it.each([
  ['', '{\n  "a": 2\n}\n'],
  ['// note', '// note\n{\n  "a": 2\n}\n'],
  ['{ // note\n}', '{ // note\n  "a": 2\n}'],
  ['{"b":1}', '{"b":1,\n  "a": 2\n}'],
  ['{"b":1\n}', '{"b":1,\n  "a": 2\n}'],
  ['{\r\n\t"b": 1 // about b, too\r\n}\r\n', '{\r\n\t"b": 1, // about b, too\r\n\t"a": 2\r\n}\r\n'],
  ['{\n "b": {"a": 1} /* c */,\n // "a": 0\n}', '{\n "b": {"a": 1} /* c */,\n // "a": 0\n "a": 2\n}'],
  ['{"a": 0, "a"  :  1 /* c */}', '{"a": 0, "a"  :  2 /* c */}'],
])('sets a key in %j', (before, after) => expect(setProperty(before, 'a', 2)).toBe(after));
