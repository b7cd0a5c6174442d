import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { temporaryFolder } from './files/testing/temporary-folder';
import { SavedState } from './saved-state';

/** As the first release wrote it. Every later one must read it, so it never changes. */
const VERSION_1 = readFileSync(join(__dirname, 'testing/version-1.json'), 'utf8');
const EMPTY = { version: 1, connections: [], recent: [] };

function fileWith(contents?: string): string {
  const file = join(temporaryFolder(), 'state.json');
  if (contents !== undefined) writeFileSync(file, contents);
  return file;
}

it('reads version 1', () => {
  const { value, problem } = new SavedState(fileWith(VERSION_1));
  expect([value, problem]).toEqual([JSON.parse(VERSION_1), undefined]);
});

it('starts empty, and writes by itself after a change', async () => {
  const file = fileWith();
  const state = new SavedState(file);
  state.update({ recent: [] });
  state.flush();
  expect([state.value, state.problem, existsSync(file)]).toEqual([EMPTY, undefined, false]);
  state.update({ recent: [{ ssh: 'box' }] });
  await vi.waitFor(() => expect(new SavedState(file).value.recent).toEqual([{ ssh: 'box' }]), 10_000);
});

it('replaces the file in one step', () => {
  const file = fileWith(VERSION_1);
  const { ino } = statSync(file);
  const state = new SavedState(file);
  state.update({ connections: [] });
  state.flush();
  expect(statSync(file).ino).not.toBe(ino);
  expect(readdirSync(dirname(file))).toEqual(['state.json']);
});

it('keeps a copy of a file that is cut short, of another shape or of a later version', () => {
  const file = fileWith();
  const cutShort = fc.nat(VERSION_1.trimEnd().length - 1).map((length) => VERSION_1.slice(0, length));
  const later = fc.constant(VERSION_1.replace('"version": 1', '"version": 2'));
  fc.assert(
    fc.property(fc.oneof(cutShort, later, fc.json()), (contents) => {
      writeFileSync(file, contents);
      const { value, problem } = new SavedState(file);
      expect(value).toEqual(EMPTY);
      expect(problem).toContain(`A copy is at ${file}.unreadable`);
      expect(readFileSync(`${file}.unreadable`, 'utf8')).toBe(contents);
    }),
    { seed: 1 },
  );
});

it('does not overwrite a file that it could neither read nor copy', () => {
  const file = fileWith('{');
  mkdirSync(`${file}.unreadable`);
  const state = new SavedState(file);
  state.update({ recent: [{ ssh: 'box' }] });
  state.flush();
  expect(readFileSync(file, 'utf8')).toBe('{');
});
