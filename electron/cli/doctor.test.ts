import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { writeFileAtomically } from '../storage/files/atomic';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { logFile, settingsFile } from '../storage/settings/paths';
import { runDoctor } from './doctor';

let home: string;

beforeEach(() => {
  home = temporaryFolder();
  vi.stubEnv('HOME', home);
  vi.stubEnv('XDG_CONFIG_HOME', home);
  vi.stubEnv('MULLION_SOCKET', join(home, 'socket'));
});
afterEach(() => vi.unstubAllEnvs());

async function examine(): Promise<{ code: number; report: string }> {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    const code = await runDoctor();
    return { code, report: write.mock.calls.map(([text]) => text).join('') };
  } finally {
    write.mockRestore();
  }
}

it('reports versions and paths', async () => {
  const { code, report } = await examine();
  expect(report).toMatch(/^tmux +\S*\d\.\d.*\nssh +OpenSSH/m);
  for (const text of [settingsFile(), logFile(), join(home, 'socket'), 'No problems']) expect(report).toContain(text);
  expect(code).toBe(0);
});

it.each([
  ['echo tmux 3.1c', 'tmux 3.1c is too old'],
  ['echo screen 4', 'is not tmux: it printed "screen 4"'],
  ['echo no libevent >&2; exit 1', 'failed (no libevent)'],
])('reports a tmuxPath that does "%s"', async (script, problem) => {
  const tmuxPath = join(home, 'tmux');
  writeFileSync(tmuxPath, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  writeFileAtomically(settingsFile(), JSON.stringify({ tmuxPath }));
  expect(await examine()).toEqual({ code: 1, report: expect.stringContaining(problem) });
});

it('reports every problem at once', async () => {
  vi.stubEnv('PATH', home);
  vi.stubEnv('MULLION_SOCKET', join(home, 'x'.repeat(200)));
  writeFileAtomically(settingsFile(), '{"fontsize": 9}');
  writeFileSync(dirname(logFile()), '');
  const { report } = await examine();
  const problems = ['tmux was not found', 'ssh was not found', '"fontSize"?', 'log cannot be written', 'bytes long'];
  for (const problem of problems) expect(report).toContain(problem);
});
