import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CopyMode } from './engine';
import type { ModeKeys } from './grid';
import { buildCopyKeymap, normalizeKey } from './keymaps';
import { terminalWith } from './testing/screen';

const [COLS, ROWS] = [20, 12];
const TEXT = 'one two.three  f(a[1])\n  indented snake_case word\n\nlast (日本 語) line\nend';
const folder = mkdtempSync(join(tmpdir(), 'mullion-test-'));

function tmux(args: string[], input = ''): string {
  return execFileSync('tmux', ['-u', '-S', join(folder, 'socket'), '-f', '/dev/null', ...args], {
    input,
    encoding: 'utf8',
  });
}

beforeAll(() => {
  tmux(['new-session', '-d', '-x', `${COLS}`, '-y', `${ROWS}`, 'cat']);
  // Unlike a program's output, what `-I` feeds to a pane is on its screen when the command returns.
  tmux(['split-window', '-I'], TEXT);
  tmux(['kill-pane', '-t', '%0']);
});

afterAll(() => {
  tmux(['kill-server']);
  rmSync(folder, { recursive: true });
});

describe.each<[ModeKeys, string]>([
  ['vi', 'copy-mode-vi'],
  ['emacs', 'copy-mode'],
])('%s keys', (modeKeys, table) => {
  it("are tmux's", () => {
    const keymap = buildCopyKeymap(modeKeys);
    const bindings = [...tmux(['list-keys', '-T', table]).matchAll(/-T \S+ +"?\\?(\S+?)"? .*?-F?X (?:-- )?([a-z-]+)/g)]
      .map(([, key = '', action]) => [normalizeKey(key), action])
      .filter(([key = '']) => !/Mouse|Wheel|Click/.test(key));
    expect(bindings.length).toBeGreaterThan(40);
    expect(bindings.map(([key = '']) => [key, keymap.get(key)?.[0]?.[0]])).toEqual(bindings);
  });

  it.each([
    'begin-selection next-word next-word next-word',
    'begin-selection next-space next-space',
    'begin-selection next-word-end next-word-end next-word-end',
    'next-word begin-selection next-space-end next-space-end',
    'end-of-line previous-word begin-selection previous-word previous-space',
    'begin-selection end-of-line',
    'select-line',
    'next-word select-word',
    'next-paragraph cursor-up back-to-indentation begin-selection next-word next-word',
    'begin-selection next-paragraph next-paragraph previous-paragraph',
    'jump-forward=( begin-selection next-matching-bracket',
    'jump-forward=] begin-selection previous-matching-bracket',
    'begin-selection jump-forward=e jump-again jump-again jump-reverse',
    'begin-selection jump-to-forward=t jump-again',
    'search-forward=sn.ke begin-selection next-word',
    'begin-selection search-backward=line',
    'search-backward=last begin-selection next-word next-word next-word',
    'cursor-right begin-selection rectangle-toggle cursor-down cursor-down cursor-right cursor-right',
    'next-word begin-selection next-word other-end cursor-left',
  ])('copy what tmux copies after %s', async (script) => {
    const steps = `history-top ${script} copy-selection-and-cancel`.split(' ').map((step) => step.split('='));
    const sent = steps.flatMap((step) => ['send-keys', '-X', ...step, ';']);
    const expected = tmux(['set', '-w', 'mode-keys', modeKeys, ';', 'copy-mode', ';', ...sent, 'save-buffer', '-']);
    const mode = new CopyMode(await terminalWith(TEXT, COLS, ROWS), modeKeys);
    expect(steps.map(([action = '', argument]) => mode.run(action, argument)).at(-1)?.copy).toBe(expected);
  });
});
