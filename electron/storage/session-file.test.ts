import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { temporaryFolder } from './files/testing/temporary-folder';
import { parseSessionFile, readSessionFile, writeSessionFile } from './session-file';

it('gives back any session that it wrote, to its owner alone', () => {
  const file = join(temporaryFolder(), 'a.json');
  const name = fc.string({ unit: fc.constantFrom(...`a "'\\$#;é漢😀/*`), minLength: 1 });
  const leaf = fc.record({ cwd: name, command: name });
  const windows = fc.array(
    fc.record({ index: fc.nat(99), name, layout: fc.record({ vertical: fc.array(leaf, { minLength: 1 }) }) }),
    { minLength: 1 },
  );
  const holds = fc.property(fc.record({ version: fc.constant(1 as const), name, windows }), (session) => {
    writeSessionFile(file, session);
    expect(readSessionFile(file)).toEqual({ session, problems: [] });
  });
  fc.assert(holds, { seed: 1, numRuns: 30 });
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

it('reads a file as a person writes it, and names each mistake', () => {
  const file = join(temporaryFolder(), 'a.json');
  writeFileSync(
    file,
    '\ufeff{ // mine\r\n"windows": [{"nam": "a", "index": "1", "layout": {"command": "make"},}]}',
    'utf16le',
  );
  const { session, problems } = readSessionFile(file);
  expect(session).toEqual({ version: 1, name: 'main', windows: [{ layout: { command: 'make' } }] });
  expect(problems).toEqual([
    expect.stringMatching(/line 2.*"index": expected number/),
    expect.stringMatching(/line 2.*"nam": unknown key/),
  ]);
});

it.each([
  ['{"version": 2, "windows": [{}]}', 'newer Mullion'],
  ['{"windows": []}', '"windows"'],
  ['{"windows": [', 'line 1'],
  [`{"windows": [{"layout": ${'{"vertical": ['.repeat(20_000)}`, /deep|nest/],
])('refuses file %#', (text, cause) => expect(() => parseSessionFile(text)).toThrow(cause));
