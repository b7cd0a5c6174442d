import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OutputBatch, readOutputBatch } from './output-batch';

const chunkArbitrary = fc.record(
  {
    connection: fc.nat(),
    pane: fc.maxSafeNat(),
    bytes: fc.uint8Array({ maxLength: 600, size: 'max' }),
  },
  { noNullPrototype: true },
);

test('chunks come back in order, batch after batch', () => {
  const batch = new OutputBatch();
  fc.assert(
    fc.property(fc.array(chunkArbitrary), (chunks) => {
      for (const chunk of chunks) batch.add(chunk);
      expect(readOutputBatch(batch.take())).toEqual(chunks);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a taken batch owns an exact buffer, which its chunks share', () => {
  const batch = new OutputBatch();
  batch.add({ connection: 1, pane: 2, bytes: Uint8Array.of(0xff, 0) });
  expect(batch.size).toBe(5);
  const taken = batch.take();
  expect(batch.size).toBe(0);
  expect(taken.buffer.byteLength).toBe(5);
  expect(readOutputBatch(taken)[0]?.bytes.buffer).toBe(taken.buffer);
});

test('a damaged batch is an error', () => {
  expect(() => readOutputBatch(Uint8Array.of(0x12, 0x12))).toThrow('Truncated input at byte 2');
  expect(() => readOutputBatch(Uint8Array.of(0x0f))).toThrow('Expected a number at byte 0');
  expect(() => readOutputBatch(Uint8Array.of(0x12, 0x12, 0x0f))).toThrow('Malformed output chunk at byte 0');
});
