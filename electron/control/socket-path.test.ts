import { chmodSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { controlSocketPath } from './socket-path';
import { temporaryFolder } from './testing/fixture';

let folder: string;

beforeEach(() => {
  folder = temporaryFolder();
  vi.stubEnv('MULLION_SOCKET', '').stubEnv('XDG_RUNTIME_DIR', folder).stubEnv('XDG_CONFIG_HOME', '');
});

afterEach(() => vi.unstubAllEnvs());

test('MULLION_SOCKET wins, unless it is too long for a socket', () => {
  vi.stubEnv('MULLION_SOCKET', join(folder, 'mine.sock'));
  expect(controlSocketPath()).toBe(join(folder, 'mine.sock'));
  vi.stubEnv('MULLION_SOCKET', join(folder, 'x'.repeat(108)));
  expect(controlSocketPath).toThrow('bytes long');
});

test('the default is in a private folder, and differs by config folder', () => {
  const path = controlSocketPath();
  expect(dirname(dirname(path))).toBe(folder);
  expect(statSync(dirname(path)).mode & 0o777).toBe(0o700);
  expect(controlSocketPath()).toBe(path);
  vi.stubEnv('HOME', folder);
  expect(controlSocketPath()).not.toBe(path);
});

test('the temporary folder stands in for a missing runtime folder', () => {
  vi.stubEnv('XDG_RUNTIME_DIR', join(folder, 'missing')).stubEnv('TMPDIR', folder);
  expect(dirname(dirname(controlSocketPath()))).toBe(folder);
});

test('a folder that others can enter, or a link in its place, is refused', () => {
  const ours = dirname(controlSocketPath());
  chmodSync(ours, 0o755);
  expect(controlSocketPath).toThrow('only you can enter');
  rmSync(ours, { recursive: true });
  symlinkSync(folder, ours);
  expect(controlSocketPath).toThrow('only you can enter');
});
