import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunked, chunkSizes } from '../../shared/testing/chunks';
import { encodeUtf8 } from '../../shared/text/text';
import { parseJson, type ReaderOptions, readJsonValues } from './reader';

async function readAll(text: string, sizes = [1], options: Partial<ReaderOptions> = {}): Promise<unknown[]> {
  const values: unknown[] = [];
  for await (const value of readJsonValues(chunked(encodeUtf8(text), sizes), options)) values.push(value);
  return values;
}

test('reads what JSON.parse reads, under random chunking', async () => {
  const documents = fc.array(fc.jsonValue({ stringUnit: 'binary', maxDepth: 3 }), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(documents, fc.nat(2), fc.boolean(), chunkSizes, async (values, indent, escapeAll, sizes) => {
      const escape = (unit: string) => (escapeAll ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}` : unit);
      const texts = values.map((value) => JSON.stringify(value, null, indent).replace(/[\x80-\uffff]/g, escape));
      expect(await readAll(texts.join(' '), sizes)).toEqual(texts.map((text) => JSON.parse(text)));
    }),
    { seed: 1 },
  );
});

test('values need no delimiter', async () => {
  expect(await readAll('{}[1]"a"true2null 3')).toEqual([{}, [1], 'a', true, 2, null, 3]);
  expect(await readAll(' \n')).toEqual([]);
});

test('a value is yielded before more input is asked for', async () => {
  function* source() {
    yield encodeUtf8('{"a":1}');
    throw new Error('read too far');
  }
  expect((await readJsonValues(source()).next()).value).toEqual({ a: 1 });
});

test('a stream that stops inside a value is an error', async () => {
  await expect(readAll('{}\n{"a"')).rejects.toThrow('Unexpected end of input at line 2, column 5');
});

test('limits hold for each value, and not for the whitespace between', async () => {
  const limits = { maxDocumentBytes: 8, maxDepth: 2, maxValueBytes: 3 };
  expect(await readAll(`[[1,22]]${' '.repeat(20)}["abc"]`, [1], limits)).toHaveLength(2);
  await expect(readAll(`[${' '.repeat(8)}`, [1], limits)).rejects.toThrow('Document too large: over 8 bytes');
  await expect(readAll('[[[', [1], limits)).rejects.toThrow('Nesting too deep: over 2 levels');
  await expect(readAll('"abcd', [1], limits)).rejects.toThrow('Value too long: over 3 bytes');
});

test('__proto__ is an ordinary key, and the last duplicate wins', () => {
  const value = parseJson(encodeUtf8('{"__proto__":{"a":1},"":1,"":2}')) as object;
  expect(Object.entries(value)).toEqual([
    ['__proto__', { a: 1 }],
    ['', 2],
  ]);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
});

test('large integers stay exact when asked', () => {
  const input = encodeUtf8('[9007199254740993,1,1e17]');
  expect(parseJson(input, { bigIntegers: true })).toEqual([9007199254740993n, 1, 1e17]);
  expect(parseJson(input)).toEqual([2 ** 53, 1, 1e17]);
});

test('parseJson takes one document, after a byte order mark', () => {
  expect(parseJson(encodeUtf8('\ufeff["\ufeff"]\n'))).toEqual(['\ufeff']);
  expect(() => parseJson(encodeUtf8('{}\n {}'))).toThrow('at line 2, column 2');
  expect(() => parseJson(new Uint8Array(0))).toThrow('Unexpected end of input');
});
