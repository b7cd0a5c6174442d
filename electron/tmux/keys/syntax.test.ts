import fc from 'fast-check';
import { expect, it } from 'vitest';
import { commandLine } from '../protocol/quote';
import { parseArguments, parseStatements, sourceOf, unescapeText } from './syntax';

const SEEDED = { seed: 6, numRuns: 300 };
const texts = (source: string): string[][] => parseStatements(source).map((words) => words.map((word) => word.text));
const syntaxHeavy = fc.string({ unit: fc.constantFrom(...'ab {}"\';\\#\n%$-é😀') });

it.each([
  ['a b;c\nd', [['a', 'b'], ['c'], ['d']]],
  [`a 'b "c' "d 'e"f ''`, [['a', 'b "c', "d 'ef", '']]],
  [String.raw`a \; "\303\251\u00e9\t\$" '\n'`, [['a', ';', 'éé\t$', '\\n']]],
  ['a { b "}" ; c { d } } e', [['a', 'b "}" ; c { d }', 'e']]],
  [
    'a #{b} # c\nd \\\n e',
    [
      ['a', '#{b}'],
      ['d', 'e'],
    ],
  ],
])('reads %j', (source, words) => expect(texts(source)).toEqual(words));

it('names an open brace, and nesting without end', () => {
  expect(() => parseStatements('a { b')).toThrow('a { without its }');
  expect(() => parseStatements('{ '.repeat(10_000))).toThrow('nests more than');
});

it('reads back whatever was quoted', () => {
  const word = fc.oneof(syntaxHeavy, fc.string({ unit: 'grapheme' }));
  const commands = fc.array(fc.array(word, { minLength: 1 }));
  fc.assert(
    fc.property(commands, (given) => {
      expect(texts(commandLine(given))).toEqual(given);
      expect(texts(sourceOf(parseStatements(commandLine(given))))).toEqual(given);
    }),
    SEEDED,
  );
});

it('reads any text, or says what is wrong with it', () => {
  fc.assert(
    fc.property(syntaxHeavy, (source) => {
      try {
        parseStatements(source);
      } catch (error) {
        expect(String(error)).toContain('a { without its }');
      }
    }),
    SEEDED,
  );
});

it('separates flags, their values and the rest', () => {
  const { flags, positional } = parseArguments(parseStatements('x -ab -t1 -cp -q -- -z y')[0]!, 'tp');
  expect(Object.fromEntries(flags)).toEqual({ a: '', b: '', c: '', t: '1', p: '-q' });
  expect(positional.map((word) => word.text)).toEqual(['-z', 'y']);
});

it('undoes the escapes in a printed line', () => {
  expect(unescapeText(String.raw`a\tb \\"c" ; # \033`)).toBe('a\tb \\"c" ; # \x1b');
  expect(unescapeText('')).toBe('');
});
