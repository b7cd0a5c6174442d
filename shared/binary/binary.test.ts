import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GrowingWriter } from '../byte-writer';
import { chunked, chunkSizes, fromHex } from '../testing/chunks';
import { decodeUtf8 } from '../text/text';
import { BinaryDecoder, BinaryError, type Item, packedElements } from './decoder';
import { BinaryEncoder } from './encoder';
import { NUMBER_TYPES } from './format';
import { BinarySplitter } from './stream';

function encodeWith(write: (encoder: BinaryEncoder) => void): Uint8Array {
  const output = new GrowingWriter();
  write(new BinaryEncoder(output));
  return output.take();
}

const encode = (value: unknown): Uint8Array => encodeWith((encoder) => encoder.write(value));

function build(decoder: BinaryDecoder, item: Item = decoder.next()): unknown {
  if (item.type === 'packed') return [...packedElements(item)];
  if (item.type === 'bytes') return decodeUtf8(item.value);
  if ('value' in item) return item.value;
  if (item.type === 'null') return null;
  const inside: unknown[] = [];
  for (let next = decoder.next(); !next.type.endsWith('_end'); next = decoder.next()) inside.push(build(decoder, next));
  if (item.type === 'array_begin') return inside;
  return Object.fromEntries(inside.flatMap((key, index) => (index % 2 === 0 ? [[key, inside[index + 1]]] : [])));
}

const decode = (bytes: Uint8Array): unknown => build(new BinaryDecoder(bytes));

describe('the wire format', () => {
  test.each<[unknown, string]>([
    [{ a: true }, '17 22 61 2e 18'],
    [[null, false], '16 0f 0e 18'],
    [7, 'f2'],
    [8, '15 08'],
    [256, '35 00 01'],
    [-7, 'f1'],
    [-8, '14 08'],
    [2n ** 64n - 1n, 'f5 ffffffffffffffff'],
    [-(2n ** 63n), 'f4 0000000000000080'],
    [1.5, '0d 003e'],
    [-0, '0d 0080'],
    [2 ** -24, '0d 0100'],
    [Infinity, '0d 007c'],
    [65536.5, '0c 40008047'],
    [0.1, '0b 9a9999999999b93f'],
    ['', '02'],
    ['1234567', 'e2 31323334353637'],
    ['12345678', '01 08 3132333435363738'],
  ])('writes %o as %s', (value, hex) => {
    expect(encode(value)).toEqual(fromHex(hex));
    expect(decode(fromHex(hex))).toEqual(value);
  });

  test.each<[string, unknown]>([
    ['00 0100000000000000 61', 'a'],
    ['03 0100000000002000', 2n ** 53n + 1n],
    ['04 ffffffff', 2 ** 32 - 1],
    ['05 3412', 0x1234],
    ['06 ff', 255],
    ['07 ffffffffffffffff', -1],
    ['08 feffffff', -2],
    ['09 fdff', -3],
    ['0a fc', -4],
    ['b0', 5],
    ['f3 0900000000000000', 9],
    ['39 03 0200 ffff 0200', [-1, 2]],
  ])('reads %s, which it would not write', (hex, value) => {
    expect(decode(fromHex(hex))).toEqual(value);
  });

  test.each([
    ['', 'Truncated input at byte 0'],
    ['16 42 61', 'Truncated input at byte 1'],
    ['00 ffffffffffffffff', 'Truncated input at byte 0'],
    ['16 1a', 'Unknown tag 26 at byte 1'],
    ['18', 'Stray end of container at byte 0'],
    ['17 02 18', 'Object key without a value at byte 2'],
    ['17 16', 'Container as an object key at byte 1'],
    ['11', 'Negative integer of magnitude zero'],
    ['19 0b 00', 'Unknown element type 11'],
    ['16'.repeat(257), 'Nesting deeper than 256 levels at byte 256'],
  ])('refuses bad input %#', (hex, message) => {
    expect(() => decode(fromHex(hex))).toThrow(message);
  });
});

test('values round-trip', () => {
  const large = fc.oneof(fc.bigInt(2n ** 53n, 2n ** 64n - 1n), fc.bigInt(-(2n ** 63n), -(2n ** 53n)));
  const values = fc.oneof(
    fc.jsonValue({ stringUnit: 'grapheme' }),
    fc.double(),
    fc.float(),
    fc.maxSafeInteger(),
    large,
  );
  fc.assert(
    fc.property(values, (value) => void expect(decode(encode(value))).toEqual(value)),
    { seed: 1, numRuns: 500 },
  );
});

test('every half-precision float round-trips in three bytes', () => {
  const changed = Array.from({ length: 0x7c00 }, (_, bits) => bits).filter((bits) => {
    const half = Uint8Array.of(0x0d, bits & 0xff, bits >> 8);
    return encodeWith((encoder) => encoder.writeFloat(decode(half) as number)).join() !== half.join();
  });
  expect(changed).toEqual([]);
});

test.each(NUMBER_TYPES)('packed %s round-trips', (type) => {
  const values = Array.from({ length: 300 }, (_, index) => (index % 100) - (type.startsWith('u') ? 0 : 50));
  expect(decode(encodeWith((encoder) => encoder.writePacked(type, values)))).toEqual(values);
});

test('the encoder refuses what the format cannot hold', () => {
  const circular: unknown[] = [];
  circular.push(circular);
  expect(() => encode(circular)).toThrow('deeper than 256');
  expect(() => encode(2n ** 64n)).toThrow('not an unsigned 64-bit integer');
  expect(() => encode(Symbol())).toThrow('A symbol has no binary encoding');
  expect(() => encodeWith((encoder) => encoder.writeSigned(0.5))).toThrow('not a signed 64-bit integer');
  expect(() => encodeWith((encoder) => encoder.end())).toThrow('no open array or object');
});

describe('splitting a stream', () => {
  function split(chunks: Uint8Array[]): Uint8Array[] {
    const splitter = new BinarySplitter();
    const values = chunks.flatMap((chunk) => Array.from(splitter.push(chunk), (value) => value.slice()));
    splitter.end();
    return values;
  }

  test('finds the values under any chunking', () => {
    fc.assert(
      fc.property(fc.array(fc.jsonValue().map(encode), { maxLength: 5 }), chunkSizes, (values, sizes) => {
        expect(split(chunked(Uint8Array.from(values.flatMap((value) => [...value])), sizes))).toEqual(values);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test('counts offsets from the start of the stream', () => {
    expect(() => split(chunked(fromHex('0f 0f 16 1f'), [1]))).toThrow('Unknown tag 31 at byte 3');
    expect(() => split(chunked(fromHex('0f 0f 16'), [2]))).toThrow('Truncated input at byte 3');
  });

  test('meets arbitrary bytes with its own errors only', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => {
        try {
          split([bytes]);
        } catch (error) {
          expect(error).toBeInstanceOf(BinaryError);
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
