import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { temporaryFolder } from './files/testing/temporary-folder';
import { logFile } from './settings/paths';
import { log, MAX_LOG_BYTES } from './log';

let home: string;

beforeEach(() => {
  home = temporaryFolder();
  vi.stubEnv('HOME', home);
  vi.stubEnv('XDG_CONFIG_HOME', home);
});
afterEach(() => vi.unstubAllEnvs());

it('writes a private file with one entry per message, and no control characters', () => {
  log('warn', 'first\nsecond \x1b[2J');
  expect(readFileSync(logFile(), 'utf8')).toMatch(/^\S+Z warn first\n {2}second \\x1b\[2J\n$/);
  expect(statSync(logFile()).mode & 0o777).toBe(0o600);
});

it('keeps two files of bounded size', () => {
  for (let count = 0; count < 400; count++) log('info', `${count} ${'x'.repeat(20_000)}`);
  const folder = dirname(logFile());
  expect(readdirSync(folder)).toEqual(['mullion.log', 'mullion.log.1']);
  for (const name of readdirSync(folder)) expect(statSync(join(folder, name)).size).toBeLessThanOrEqual(MAX_LOG_BYTES);
  expect(readFileSync(logFile(), 'utf8')).toContain('info 399 ');
});

it('does not throw when it cannot write', () => {
  const notAFolder = join(home, 'file');
  writeFileSync(notAFolder, '');
  vi.stubEnv('HOME', notAFolder);
  vi.stubEnv('XDG_CONFIG_HOME', notAFolder);
  expect(() => log('error', 'lost')).not.toThrow();
});
