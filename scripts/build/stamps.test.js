import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { fromRoot, ROOT } from '../lib/paths.js';
import { isStale, writeStamp } from './stamps.js';

const NAME = `stamp-test-${process.pid}`;
let folder, input, output;

const stamp = (startedAt) =>
  writeStamp(NAME, { inputs: [path.relative(ROOT, input)], outputs: [path.relative(ROOT, output)], startedAt });

beforeEach(() => {
  folder = mkdtempSync(path.join(tmpdir(), 'mullion-stamps-'));
  [input, output] = ['input', 'output'].map((name) => path.join(folder, name));
  for (const file of [input, output]) writeFileSync(file, 'text');
  utimesSync(input, 1000, 1000);
});

afterEach(() => {
  rmSync(folder, { recursive: true });
  rmSync(fromRoot('dist/.stamps', `${NAME}.json`), { force: true });
});

test('a bundle is stale until it is built', () => {
  expect(isStale(NAME)).toBe(true);
  stamp(Date.now());
  expect(isStale(NAME)).toBe(false);
});

test.each([
  ['an input goes back in time', () => utimesSync(input, 500, 500)],
  ['an input is deleted', () => rmSync(input)],
  ['an output is deleted', () => rmSync(output)],
])('it is stale again when %s', (_what, change) => {
  stamp(Date.now());
  change();
  expect(isStale(NAME)).toBe(true);
});

test('it stays stale when an input changed during the build', () => {
  stamp(999_000);
  expect(isStale(NAME)).toBe(true);
});
