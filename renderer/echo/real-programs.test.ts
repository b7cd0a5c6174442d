import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Terminal } from '@xterm/headless';
import { spawn } from 'node-pty';
import { expect, it, onTestFinished } from 'vitest';
import { Bench, ROUND_TRIP } from './testing/bench';

const [BACKSPACE, LEFT] = ['\x7f', '\x1b[D'];
const COLS = 60;

/** A key, and the cursor's row once the program has handled it: how it starts, with `|` for the cursor. */
type Step = [key: string, view: string];

function typing(before: string, text: string, after = ''): Step[] {
  return [...text].map((key, index) => [key, `${before}${text.slice(0, index + 1)}|${after}`]);
}

/** Runs a real program a key at a time and keeps its answers, so that they can be replayed with any delay. */
async function record([program = '', ...args]: string[], steps: Step[]): Promise<[string, ...string[]][]> {
  const home = mkdtempSync(join(tmpdir(), 'mullion-test-'));
  const env = { PATH: process.env.PATH ?? '', HOME: home, LANG: 'C.UTF-8', PS1: '$ ', RPS1: 'right' };
  const child = spawn(program, args, { name: 'xterm-256color', cols: COLS, rows: 8, cwd: home, env });
  const exited = new Promise((resolve) => child.onExit(resolve));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  });

  const screen = new Bench(COLS);
  // Some programs wait for answers to their queries.
  const responder = new Terminal({ cols: COLS, rows: 8 });
  responder.onData((reply) => child.write(reply));
  const exchanges: [string, ...string[]][] = [];
  let check: (() => void) | undefined;
  child.onData((data) => {
    responder.write(data);
    exchanges.at(-1)?.push(data);
    void screen.output(data).then(() => check?.());
  });
  for (const [key, view] of steps) {
    exchanges.push([key]);
    await new Promise<void>((resolve) => {
      check = () => void (screen.view.padEnd(COLS).startsWith(view) && resolve());
      child.write(key);
    });
  }
  return exchanges;
}

/** Replays `warmUp` and `steps` with several keys in flight; each of `steps` must look right as soon as it is typed. */
async function expectInstant(command: string[], warmUp: Step[], steps: Step[]): Promise<void> {
  const exchanges = await record(command, [...warmUp, ...steps]);
  const bench = new Bench(COLS);
  const views = (await bench.converse(exchanges, ROUND_TRIP / 3)).slice(warmUp.length);
  const expected = steps.map(([, view]) => view);
  expect(views.map((view, index) => view.padEnd(COLS).slice(0, expected[index]?.length))).toEqual(expected);
  expect(bench.predicted).toBeUndefined();
}

const BASH = ['bash', '--norc', '--noprofile'];
const FISH_SETUP =
  "set fish_greeting; set fish_color_autosuggestion brblack; function fish_prompt; echo '$ '; end; function fish_right_prompt; echo right; end";

it.each([
  ['bash', BASH],
  ['zsh', ['zsh', '-f']],
  ['fish', ['fish', '--no-config', '--init-command', FISH_SETUP]],
])('predicts typing and editing in %s, straight after Enter', async (_, command) => {
  await expectInstant(
    command,
    [['', '$ |'], ...typing('$ ', 'true and more'), ['\r', '$ | '], ...typing('$ ', 'true a')],
    [
      ...typing('$ true a', 'nd less'),
      [BACKSPACE, '$ true and les|'],
      [LEFT, '$ true and le|s'],
      [LEFT, '$ true and l|es'],
      ...typing('$ true and l', 'in', 'es'),
      [BACKSPACE, '$ true and li|es'],
    ],
  );
});

it("predicts in vim's insert mode", async () => {
  // Without its start-up queries: an answer that arrives after the first key can leave the cursor in the ruler.
  const setup = 'set ruler showcmd t_RV= t_u7= t_RF= t_RB= | call setline(1, "tail")';
  await expectInstant(
    ['vim', '-u', 'NONE', '-i', 'NONE', '-N', '-n', '-c', setup],
    [['', '|tail'], ['A', 'tail|'], ...typing('tail', 'oring a')],
    [
      ...typing('tailoring a', ' coat'),
      [BACKSPACE, 'tailoring a coa| '],
      ['\x1bOD', 'tailoring a co|a'],
      ...typing('tailoring a co', 'br', 'a'),
    ],
  );
});

it('shows nothing of a password at read -s', async () => {
  const command = 'read -sp pw: x';
  const exchanges = await record(BASH, [['', '$ |'], ...typing('$ ', command), ['\r', 'pw:|']]);
  const bench = new Bench(COLS);
  const views = await bench.converse([...exchanges, ...[...' xSECRET'].map((key): [string] => [key])], ROUND_TRIP / 5);
  expect(views[command.length]).toBe(`$ ${command}|`);
  expect(views.join()).not.toMatch(/[SECRT]/);
});
