import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import headless from '@xterm/headless';
import { afterAll, expect, test, vi } from 'vitest';
import { captureCommands, describePaint, parseCapture } from './capture';
import { paintCapture } from './painter';

const folder = mkdtempSync('/tmp/mullion-painter-');
const tmux = (...args: string[]) =>
  execFileSync(process.env.MULLION_TEST_TMUX || 'tmux', ['-u', '-f', '/dev/null', '-S', `${folder}/socket`, ...args])
    .toString()
    .replace(/\n$/, '');
afterAll(() => {
  tmux('kill-server');
  rmSync(folder, { recursive: true });
});

/** Whatever a terminal was left with must not show in a snapshot. */
const LEFTOVERS = `${'old\r\n'.repeat(30)}\x1b[2;3r\x1b[41;1m\x1b(0\x1b[4h\x1b[?1003h\x1b[?1049h\x1b[2;4r\x1b[?6h\x1b]2;cut`;

/** Gives real tmux some output, paints its snapshot on a used terminal, and then gives both some more. */
async function snapshotOf(before: string, after = '') {
  const [pane, tty] = tmux(
    'new-session',
    '-d',
    '-P',
    '-F',
    '#{pane_id} #{pane_tty}',
    'stty raw -echo; printf "\\033]2;0\\007"; cat',
  ).split(' ');
  tmux('resize-window', '-t', pane, '-x', '20', '-y', '6');
  const print = async (output: string, mark: string) => {
    if (mark !== '0') writeFileSync(tty, `${output}\x1b]2;${mark}\x07`);
    await vi.waitFor(() => expect(tmux('display-message', '-p', '-t', pane, '#{pane_title}')).toBe(mark), {
      timeout: 20_000,
    });
  };
  await print('', '0');
  await print(before, '1');
  const capture = parseCapture(
    captureCommands(Number(pane.slice(1)), 'snapshot', 100).map((command) => tmux(...command).split('\n')),
  );
  await print(after, '2');

  const terminal = new headless.Terminal({ cols: 20, rows: 6, allowProposedApi: true });
  terminal.write(LEFTOVERS);
  terminal.write(paintCapture(capture, describePaint('snapshot', capture.state)));
  await new Promise<void>((resolve) => terminal.write(after, resolve));
  const { active } = terminal.buffer;
  const rows = Array.from({ length: active.length }, (_, y) => active.getLine(y)!);
  const theirs = tmux('capture-pane', '-p', '-S', '-', '-t', pane).split('\n');
  return { terminal, rows, text: rows.map((row) => row.translateToString(true).trimEnd()), theirs };
}

const LINES = 'line\r\n'.repeat(9);

test.each([
  ['history', LINES, 'more'],
  ['a wrap that is pending', `${LINES}${'x'.repeat(20)}`, 'next'],
  ['a wrapped row that is not full', `${'x'.repeat(30)}\x1b[1;9H\x1b[5P\x1b[3H`, 'next'],
  ['a wide character at the margin', `${'x'.repeat(19)}漢字`, '!'],
  ['a scroll region and origin mode', 'a\r\nb\r\nc\r\nd\x1b[1;3r\x1b[?6h\x1b[2H', '\x1b[9Hlast\x1b[H\x1bMfirst'],
  ['insert mode', 'world\r\x1b[4h', 'hello '],
  ['wrapping turned off', '\x1b[?7l', 'x'.repeat(30)],
  ['the screen behind a full-screen program', `${LINES}$ vim\x1b[?1049hfull`, '\x1b[?1049l back'],
])('a snapshot restores %s', async (_what, before, after) => {
  const { text, theirs } = await snapshotOf(before, after);
  expect(text).toEqual(theirs);
});

test('a snapshot restores tab stops, line drawing and modes', async () => {
  const { text, terminal } = await snapshotOf('\x1b[3g\x1b[4G\x1bH\r\x1b(0lq\x1b(B\x1b[?1h\x1b=\x1b[?1002h', '\tq');
  expect(text[0]).toBe('┌─ q');
  expect(terminal.modes).toMatchObject({
    applicationCursorKeysMode: true,
    applicationKeypadMode: true,
    mouseTrackingMode: 'drag',
    insertMode: false,
  });
});

test('wrapped rows stay joined, and a colour does not spill into the rows that scroll in', async () => {
  const { rows } = await snapshotOf(`${LINES}\x1b[53;44m${'x'.repeat(25)}\x1b[0m\r\n\r\nend`);
  expect(rows.slice(8).map((row) => row.isWrapped)).toEqual([false, false, true, false, false]);
  const cell = rows[10].getCell(0)!;
  expect([cell.getBgColor(), !!cell.isOverline(), !!cell.isBlink()]).toEqual([4, true, false]);
  expect(rows[11].getCell(10)!.isBgDefault()).toBe(true);
});
