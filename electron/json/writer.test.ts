import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GrowingWriter } from '../../shared/byte-writer';
import { decodeUtf8, encodeUtf8 } from '../../shared/text/text';
import { type JsonWritable, JsonWriter, toJsonLine, type WriterOptions } from './writer';

const json = (value: unknown, options?: WriterOptions): string => decodeUtf8(toJsonLine(value, options)).trimEnd();

test('writes what JSON.stringify writes, minified or indented', () => {
  const values = fc.oneof(fc.jsonValue({ stringUnit: 'binary' }), fc.string({ unit: 'binary-ascii', size: 'medium' }));
  fc.assert(
    fc.property(values, fc.nat(4), (value, indent) => {
      expect(json(value, { indent })).toBe(JSON.stringify(value, null, indent));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('bytes are a string if they are UTF-8, and numbers if not', () => {
  expect(json([encodeUtf8('\x1b[é"'), Uint8Array.of(97, 0xc3), new Uint8Array(0)])).toBe(
    '["\\u001b[é\\"",[97,195],""]',
  );
});

test('values that JSON lacks still make strict JSON', () => {
  expect(json({ a: undefined, b: [undefined, NaN, -Infinity], c: '\ud800' })).toBe(
    '{"b":[null,null,null],"c":"\ufffd"}',
  );
});

test('null fields can be dropped', () => {
  expect(json({ a: null, b: [null] }, { dropNullFields: true })).toBe('{"b":[null]}');
});

test('large integers can be quoted', () => {
  const values = [2 ** 53 - 1, 2 ** 53, -(2n ** 53n), 5n];
  expect(json(values)).toBe('[9007199254740991,9007199254740992,-9007199254740992,5]');
  expect(json(values, { largeIntegersAsStrings: true })).toBe(
    '[9007199254740991,"9007199254740992","-9007199254740992",5]',
  );
});

test('a value can write itself, raw parts included', () => {
  const custom: JsonWritable = {
    writeJson(writer) {
      writer.beginObject();
      writer.field('price');
      writer.writeRaw('1.50');
      writer.endObject();
    },
  };
  expect(json([custom, { writeJson: 1 }])).toBe('[{"price":1.50},{"writeJson":1}]');
});

test.each<[string, (writer: JsonWriter) => unknown]>([
  ['already complete', (writer) => [writer.write(1), writer.write(2)]],
  ['outside an object', (writer) => [writer.beginArray(), writer.field('a')]],
  ['needs a field name', (writer) => [writer.beginObject(), writer.write(1)]],
  ['follows a field', (writer) => [writer.beginObject(), writer.field('a'), writer.field('b')]],
  ['ends after a field', (writer) => [writer.beginObject(), writer.field('a'), writer.endObject()]],
  ['no open array', (writer) => [writer.beginObject(), writer.endArray()]],
  ['cannot be written as JSON', (writer) => writer.write(() => 1)],
])('misuse throws: %s', (message, misuse) => {
  expect(() => misuse(new JsonWriter(new GrowingWriter()))).toThrow(message);
});

test('a cycle is a clear error', () => {
  const circular: unknown[] = [];
  circular.push(circular);
  expect(() => json(circular)).toThrow('circular');
});
