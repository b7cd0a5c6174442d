import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { Pattern } from './pattern';

const expression = (source: string): Pattern => new Pattern(source, { isExpression: true, ignoreCase: false });

it('finds what a backtracking engine finds', () => {
  const piece = fc.constantFrom('a', 'b+', '[ab]', '(a|😀)', 'a?b', '.');
  const line = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '😀') });
  const agrees = fc.property(fc.array(piece, { minLength: 1, maxLength: 4 }), line, (pieces, text) => {
    const expected = [...text.matchAll(new RegExp(pieces.join(''), 'gu'))].map((match) => ({
      index: match.index,
      text: match[0],
    }));
    expect([...expression(pieces.join('')).matchesIn(text)]).toEqual(expected);
  });
  fc.assert(agrees, { seed: 1 });
});

it('answers what would backtrack for ever', () =>
  expect(expression('(a+)+$').test(`${'a'.repeat(5000)}!`)).toBe(false));

it('refuses a huge expression', () => expect(() => expression('(abc){900}')).toThrow('too large'));

it('gives up on a search that goes on and on', () => {
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 10));
  const pattern = expression('a');
  expect(Array.from({ length: 200 }, () => pattern.test('a')).at(-1)).toBe(false);
  expect(pattern.gaveUp).toBe(true);
  clock.mockRestore();
});
