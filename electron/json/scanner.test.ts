import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GrowingWriter } from '../../shared/byte-writer';
import { chunked, chunkSizes } from '../../shared/testing/chunks';
import { decodeUtf8, encodeUtf8 } from '../../shared/text/text';
import { JsonError, JsonLimitError, JsonSyntaxError, JsonUnexpectedEndError } from './errors';
import { isWrittenAsInteger, Scanner, validate } from './scanner';

/** A scanner, and a way to repeat one of its calls with more input for as long as that underruns. */
function streaming(input: string | Uint8Array, sizes = [1]) {
  const chunks = chunked(typeof input === 'string' ? encodeUtf8(input) : input, sizes);
  const scanner = new Scanner();
  function pull<Result>(call: () => Result): Result {
    for (;;) {
      const result = call();
      if (result !== 'underrun' && result !== false) return result;
      if (chunks.length > 0) scanner.feedInput(chunks.shift()!);
      else scanner.endInput();
    }
  }
  return { scanner, pull };
}

function tokensOf(input: string | Uint8Array, sizes: number[]): string[] {
  const { scanner, pull } = streaming(input, sizes);
  const tokens: string[] = [];
  for (;;) {
    const token = pull(() => scanner.next());
    if (token === 'end_of_document') return tokens;
    tokens.push(/string|number/.test(token) ? `${token} ${decodeUtf8(scanner.value)}` : token);
  }
}

function errorOf(input: string | Uint8Array, sizes: number[]): JsonError | undefined {
  try {
    tokensOf(input, sizes);
    return undefined;
  } catch (error) {
    if (error instanceof JsonError) return error;
    throw error;
  }
}

const WHOLE = [Infinity];

describe('tokens', () => {
  test('keep the source of numbers, and duplicate keys', () => {
    expect(tokensOf('{"a":[1.50E+2,true,false,null],"a":-0}', WHOLE).join()).toBe(
      'object_begin,string a,array_begin,number 1.50E+2,true,false,null,array_end,string a,number -0,object_end',
    );
  });

  test('give an escape as a partial string of its decoded bytes', () => {
    expect(tokensOf('"a\\n\\u00e9\\uD83D\\ude00b"', WHOLE)).toEqual([
      'partial_string a',
      'partial_string \n',
      'partial_string é',
      'partial_string 😀',
      'string b',
    ]);
  });

  test('are partial where a chunk ends', () => {
    expect(tokensOf('123', [2])).toEqual(['partial_number 12', 'partial_number 3', 'number ']);
  });

  test('nest without recursion', () => {
    expect(validate(encodeUtf8(`${'[{"a":'.repeat(100_000)}0${'}]'.repeat(100_000)}`))).toBe(true);
  });
});

describe('errors', () => {
  test.each([
    ['[1,]', "Expected a value but found ']' at line 1, column 4"],
    ['{\n "a" 1}', "Expected ':' but found '1' at line 2, column 6"],
    ['{"a":1,}', "Expected a key in double quotes but found '}' at line 1, column 8"],
    ['[\r\n\n1}', "Expected ',' or ']' but found '}' at line 3, column 2"],
    ['1 2', "Expected the end of the input but found '2' at line 1, column 3"],
    ['nul!', "Expected null but found '!' at line 1, column 4"],
    ['01', 'A number has a leading zero at line 1, column 2'],
    ['1.e', "Expected a digit but found 'e' at line 1, column 3"],
    ['"\t"', 'A string holds an unescaped control character (byte 0x09) at line 1, column 2'],
    ['"\\x"', 'after a backslash'],
    ['"\\u12g4"', 'Expected a hexadecimal digit'],
    ['"\\ud800"', 'Expected a low surrogate'],
    ['"\\ud800\\u0', 'Expected a low surrogate'],
    ['"\\udc', 'Expected a high surrogate'],
    ['\ufeff1', 'found byte 0xef'],
  ])('%j is a syntax error, whole or a byte at a time', (text, message) => {
    const error = errorOf(text, WHOLE);
    expect(error).toBeInstanceOf(JsonSyntaxError);
    expect(error?.message).toContain(message);
    expect(errorOf(text, [1])).toEqual(error);
  });

  test('every proper prefix of a document is an unexpected end', () => {
    const document = encodeUtf8(' {"é😀\\ud83d\\ude00\\n" : [-1.5e+3, true, null, {}]}');
    for (let length = 0; length < document.length; length++) {
      const error = errorOf(document.subarray(0, length), [3]);
      expect(error).toBeInstanceOf(JsonUnexpectedEndError);
      expect(error?.offset).toBe(length);
    }
  });

  test('input cannot be fed out of turn', () => {
    const scanner = new Scanner();
    scanner.feedInput(encodeUtf8('[]'));
    expect(() => scanner.feedInput(encodeUtf8(' '))).toThrow('before the last chunk was used up');
    scanner.endInput();
    expect(() => scanner.feedInput(encodeUtf8(' '))).toThrow('after endInput');
  });
});

describe('agreement with the platform', () => {
  test('on what is JSON, after a random edit and under random chunking', () => {
    const insertion = fc.constantFrom('', ...'{}[]:,"\\-+.eE01 \n\ttn/');
    fc.assert(
      fc.property(fc.json(), fc.nat(), fc.nat(2), insertion, chunkSizes, (json, where, removed, inserted, sizes) => {
        const index = where % (json.length + 1);
        const text = json.slice(0, index) + inserted + json.slice(index + removed);
        let isJson = true;
        try {
          JSON.parse(text);
        } catch {
          isJson = false;
        }
        expect(validate(encodeUtf8(text))).toBe(isJson);
        expect(errorOf(text, sizes)).toEqual(errorOf(text, WHOLE));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('on what is UTF-8', () => {
    const lead = fc.constantFrom(0x80, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5);
    const trail = fc.array(fc.constantFrom(0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0), { maxLength: 3 });
    fc.assert(
      fc.property(lead, trail, chunkSizes, (first, rest, sizes) => {
        const quoted = Uint8Array.of(0x22, first, ...rest, 0x22);
        expect(errorOf(quoted, sizes) === undefined).toBe(isUtf8(quoted));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('on which bytes may stand in a string, at every place in a word', () => {
    for (let byte = 0; byte < 256; byte++) {
      const isPlain = byte >= 0x20 && byte < 0x80 && byte !== 0x22 && byte !== 0x5c;
      for (let place = 1; place <= 8; place++)
        expect(validate(encodeUtf8('"zzzzzzzzz"').with(place, byte))).toBe(isPlain);
    }
  });
});

describe('peeking and skipping', () => {
  test('peeking is idempotent, also in the middle of a value', () => {
    const { scanner, pull } = streaming('[ 1, "ab"]', [7]);
    const seen = Array.from({ length: 6 }, () => {
      const type = pull(() => scanner.peekNextTokenType());
      expect(scanner.peekNextTokenType()).toBe(type);
      return `${type}/${pull(() => scanner.next())}`;
    });
    expect(seen.join(' ')).toBe(
      'array_begin/array_begin number/number string/partial_string string/string array_end/array_end end_of_document/end_of_document',
    );
  });

  test('skipValue passes over exactly one value while streaming', () => {
    const { scanner, pull } = streaming('[{"a":[1,2]},"b\\nc",-12,null,true]');
    pull(() => scanner.next());
    for (let skipped = 0; skipped < 4; skipped++) pull(() => scanner.skipValue());
    expect(pull(() => scanner.next())).toBe('true');
    expect(() => pull(() => scanner.skipValue())).toThrow('the next token is array_end');
  });

  test('skipUntilStackHeight leaves containers while streaming', () => {
    const { scanner, pull } = streaming('[[[1,[2]],3],false]');
    while (scanner.stackHeight < 3) pull(() => scanner.next());
    pull(() => scanner.skipUntilStackHeight(1));
    expect(pull(() => scanner.next())).toBe('false');
  });
});

describe('collecting a value', () => {
  test.each([false, true])('with alwaysCopy %s', (alwaysCopy) => {
    const input = encodeUtf8('"abc"');
    const scanner = Scanner.fromCompleteInput(input);
    expect(scanner.nextWhole(new GrowingWriter(), { alwaysCopy })).toBe('string');
    expect(decodeUtf8(scanner.value)).toBe('abc');
    expect(scanner.value.buffer === input.buffer).toBe(!alwaysCopy);
  });

  test.each([[[1]], [WHOLE]])('joins pieces up to the limit, in chunks of %j', (sizes) => {
    const { scanner, pull } = streaming('["a\\tb", 1234]', sizes);
    const buffer = new GrowingWriter();
    const collect = () => pull(() => scanner.nextWhole(buffer, { maxValueBytes: 3 }));
    expect([collect(), collect(), decodeUtf8(scanner.value)]).toEqual(['array_begin', 'string', 'a\tb']);
    expect(collect).toThrow(JsonLimitError);
  });
});

test('isWrittenAsInteger', () => {
  expect(['0', '-12', '-0', '1.0', '1e2', '1E2'].filter(isWrittenAsInteger)).toEqual(['0', '-12']);
});
