import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { FALLBACK_VERSION, verifyCarrier } from './fallback.js';
import { officialVersion } from './official.js';
import { claimOfficialRetry, ensureRuntime, EXECUTABLE } from './runtime.js';

let cache;

function putInCache(name) {
  const executable = path.join(cache, 'mullion', name, EXECUTABLE);
  mkdirSync(path.dirname(executable), { recursive: true });
  writeFileSync(executable, '', { mode: 0o755 });
  return executable;
}

beforeEach(() => {
  cache = mkdtempSync(path.join(tmpdir(), 'mullion-cache-'));
  vi.stubEnv('XDG_CACHE_HOME', cache);
  vi.stubEnv('MULLION_ELECTRON', '');
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(cache, { recursive: true });
});

test('MULLION_ELECTRON wins over the official runtime, and that over the fallback', async () => {
  const fallback = putInCache(`electron-${FALLBACK_VERSION}-fallback`);
  expect(await ensureRuntime()).toBe(fallback);
  const official = putInCache(`electron-${officialVersion()}-${process.platform}-${process.arch}`);
  expect(await ensureRuntime()).toBe(official);
  const chosen = putInCache('chosen');
  vi.stubEnv('MULLION_ELECTRON', chosen);
  expect(await ensureRuntime()).toBe(chosen);
});

test('a wrong MULLION_ELECTRON is an error, not a reason to use another runtime', async () => {
  vi.stubEnv('MULLION_ELECTRON', cache);
  await expect(ensureRuntime()).rejects.toThrow(`MULLION_ELECTRON is ${cache}, which is not an executable file`);
});

test('a fallback with another hash is refused', async () => {
  await expect(verifyCarrier(putInCache('impostor'))).rejects.toThrow(/^refusing .* its hash is sha512-/);
});

test('with the fallback in use, the official download is tried again once a day', () => {
  putInCache(`electron-${FALLBACK_VERSION}-fallback`);
  expect(claimOfficialRetry()).toBe(false);
  vi.useFakeTimers({ now: Date.now() + 25 * 60 * 60 * 1000, toFake: ['Date'] });
  expect([claimOfficialRetry(), claimOfficialRetry()]).toEqual([true, false]);
  vi.useRealTimers();
});

test('the official download goes through HTTPS_PROXY', async () => {
  const asked = [];
  const proxy = createServer().on('connect', (request, socket) => {
    asked.push(request.url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const env = {
    XDG_CACHE_HOME: cache,
    HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}`,
    ELECTRON_MIRROR: 'https://mirror.invalid/',
  };
  await once(
    spawn(process.execPath, [fileURLToPath(new URL('upgrade.js', import.meta.url))], { env, stdio: 'ignore' }),
    'exit',
  );
  proxy.close();
  expect(asked).toContain('mirror.invalid:443');
});
