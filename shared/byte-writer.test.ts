import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type ByteWriter, DrainingWriter, FixedWriter, GrowingWriter } from './byte-writer';

interface Step {
  apply(writer: ByteWriter): void;
  expected: number[];
}

const bytes = fc.uint8Array({ maxLength: 40, size: 'max' });

const step: fc.Arbitrary<Step> = fc.oneof(
  fc.nat(255).map((byte): Step => ({ apply: (writer) => writer.writeByte(byte), expected: [byte] })),
  bytes.map((slice): Step => ({ apply: (writer) => writer.write(slice), expected: [...slice] })),
  fc.array(bytes, { maxLength: 3 }).map((slices): Step => ({
    apply: (writer) => writer.writeAll(slices),
    expected: slices.flatMap((slice) => [...slice]),
  })),
  fc.nat(50).map((count): Step => ({ apply: (writer) => writer.repeat(7, count), expected: Array(count).fill(7) })),
  fc.uint8Array({ maxLength: 8 }).map((slice): Step => ({
    apply(writer) {
      writer.writableSlice(slice.length).set(slice);
      writer.advance(slice.length);
    },
    expected: [...slice],
  })),
  fc.constant<Step>({ apply: (writer) => writer.flush(), expected: [] }),
);

test('every variant delivers the same bytes in the same order', () => {
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const expected = steps.flatMap((each) => each.expected);
      const drained: number[] = [];
      const draining = new DrainingWriter((slice) => drained.push(...slice), 16);
      const growing = new GrowingWriter(0);
      const fixed = new FixedWriter(new Uint8Array(expected.length));
      for (const writer of [draining, growing, fixed]) for (const { apply } of steps) apply(writer);
      draining.flush();
      expect([drained, [...growing.take()], [...fixed.buffered()]]).toEqual([expected, expected, expected]);
    }),
    { seed: 1 },
  );
});

test('a draining writer gathers small writes and passes large ones through uncopied', () => {
  const drained: Uint8Array[] = [];
  const writer = new DrainingWriter((slice) => drained.push(slice), 8);
  writer.writeAscii('abc');
  expect(drained).toEqual([]);
  const large = new Uint8Array(8);
  writer.write(large);
  expect(drained.map(({ length }) => length)).toEqual([3, 8]);
  expect(drained[1]).toBe(large);
  expect(() => writer.writableSlice(9)).toThrow('Cannot reserve 9 bytes');
});

test('a fixed writer fails when full and keeps what it had', () => {
  const writer = new FixedWriter(new Uint8Array(3));
  writer.writeAscii('ab');
  expect(() => writer.write(Uint8Array.of(1, 2))).toThrow('The 3-byte buffer is full');
  expect(() => writer.advance(2)).toThrow('Cannot advance by 2');
  expect([...writer.buffered()]).toEqual([97, 98]);
});

test('a growing writer gives back the memory of a burst', () => {
  const writer = new GrowingWriter(64);
  writer.repeat(0, 2 ** 21);
  expect(writer.take().length).toBe(2 ** 21);
  expect(writer.writableSlice(1).length).toBe(64);
});
