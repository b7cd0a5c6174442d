import { expect, test } from 'vitest';
import { readOutputBatch } from '../../shared/output-batch';
import { OutputGatherer } from './output-gatherer';

const chunk = (pane: number, size: number) => ({ connection: 1, pane, bytes: new Uint8Array(size) });
const sizesIn = (batch?: Uint8Array) => readOutputBatch(batch!).map(({ pane, bytes }) => [pane, bytes.length]);

test('heavy output waits, but an echo never does: not beside it, and not after it', () => {
  const gatherer = new OutputGatherer();
  expect([0, 1, 2].map((now) => gatherer.add(chunk(1, 10_000), now))).toEqual([true, false, false]);
  expect(gatherer.add(chunk(2, 1), 3)).toBe(true);
  expect(sizesIn(gatherer.take(3))).toEqual([
    [1, 30_000],
    [2, 1],
  ]);
  expect(gatherer.add(chunk(1, 1), 40)).toBe(true);
});

test('output that never stops still goes out', () => {
  const gatherer = new OutputGatherer();
  const dueAt = Array.from({ length: 300 }, (_, now) => gatherer.add(chunk(1, 9000), now)).indexOf(true, 1);
  expect(dueAt).toBe(201);
});

test('discarding leaves the other panes alone', () => {
  const gatherer = new OutputGatherer();
  for (const pane of [1, 2]) gatherer.add(chunk(pane, 20_000), 0);
  expect(gatherer.discard({ connection: 1, pane: 1 })).toBe(20_000);
  expect(sizesIn(gatherer.take(1))).toEqual([[2, 20_000]]);
  expect(gatherer.take(2)).toBeUndefined();
});
