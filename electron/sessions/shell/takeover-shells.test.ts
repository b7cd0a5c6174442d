import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { spawn } from 'node-pty';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../../storage/files/testing/temporary-folder';
import { harmlessToShell } from './takeover';

/** Treats the terminal as a dying ssh does: it reads no more, and restores line mode. Each step waits at the gate. */
const LINK = 'stty -icanon -iexten; echo raw-mode; cat gate; stty icanon iexten; echo line-mode; cat gate2';
const EMACS_KEYS = ['bash --norc', 'zsh -f', 'fish --no-config'];
const OTHER_KEYS = ['dash', 'bash --norc -o vi', 'zsh -f -o vi', 'fish -C fish_vi_key_bindings'];

/** Leaves the shell one unread command, of which `inRawMode` characters came before line mode was back. */
async function expectNothingRuns(shell: string, inRawMode: number): Promise<void> {
  const home = temporaryFolder();
  writeFileSync(join(home, 'link'), LINK);
  // Without this folder, fish starts a job that reads every manual page.
  mkdirSync(join(home, '.local/share/fish/generated_completions'), { recursive: true });
  execFileSync('mkfifo', ['gate', 'gate2'], { cwd: home });
  const [program = '', ...args] = shell.split(' ');
  const env = { PATH: process.env.PATH ?? '', HOME: home, LANG: 'C.UTF-8' };
  const child = spawn(program, args, { name: 'xterm-256color', cols: 200, cwd: home, env });
  const exited = new Promise((resolve) => child.onExit(resolve));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  let output = '';
  child.onData((data) => (output += data));
  const shown = (text: string): Promise<void> =>
    expect.poll(() => output, { interval: 10, timeout: 15_000 }).toContain(text);

  const line = harmlessToShell('touch ran ; the-rest\n');
  child.write('sh link\n');
  await shown('raw-mode');
  child.write(line.slice(0, inRawMode));
  await shown('touch ran');
  await writeFile(join(home, 'gate'), '');
  await shown('line-mode');
  child.write(`${line.slice(inRawMode)}printf '%s-%s\\n' all read\n`);
  await shown('printf');
  await writeFile(join(home, 'gate2'), '');
  // fish keeps a line with a syntax error for editing.
  const hasReadAll = (): boolean =>
    output.includes('all-read') || (child.write("\x15printf '%s-%s\\n' all read\n"), false);
  await expect.poll(hasReadAll, { interval: 200, timeout: 15_000 }).toBe(true);

  expect(existsSync(join(home, 'ran'))).toBe(false);
  expect(output).not.toMatch(/not found|unknown command/i);
}

it.each([...EMACS_KEYS, ...OTHER_KEYS])('%s runs nothing of a command that ssh left unread', (shell) =>
  expectNothingRuns(shell, Infinity),
);

it.each([...EMACS_KEYS, ...OTHER_KEYS])(
  '%s runs nothing of a command that the return to line mode cut in two',
  (shell) => expectNothingRuns(shell, 'touch ran '.length),
);
