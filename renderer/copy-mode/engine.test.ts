import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CopyMode } from './engine';
import type { ModeKeys } from './grid';
import { buildCopyKeymap, type Binding } from './keymaps';
import { pressAll, terminalWith } from './testing/screen';

async function modeOn(text: string, modeKeys: ModeKeys = 'vi', keys?: Record<string, Binding>): Promise<CopyMode> {
  const mode = new CopyMode(await terminalWith(text, 10, 6), modeKeys, keys);
  mode.run('history-top');
  return mode;
}

const NUMBERS = Array.from({ length: 30 }, (_, row) => `row ${row}`).join('\n');

describe('copying', () => {
  it.each([
    ['one two', 'v e y', 'one'],
    ['one two', 'w v b o l y', 'one tw'],
    ['one two', 'v 2 f o y', 'one two'],
    ['a,b,c,d', 'v t , ; y', 'a,b,c'],
    ['a,b,c,d', '3 f , v , y', ',c,'],
    ['a b c', 'v f Space y', 'a '],
    ['ab\ncd', 'v f d y', 'a'],
    ['one two\nx', 'w D', 'two'],
    ['0123456789abc\nnext', 'V y', '0123456789abc\n'],
    ['012345678 abc\nnext', 'v w e y', '012345678 abc'],
    ['0123456789\nnext', 'v j y', '0123456789\nn'],
    ['0123456789\nnext', 'v 9 l y', '0123456789'],
    ['one\ntwo\nthree', 'j l V k y', 'one\ntwo\n'],
    ['one\ntwo\nthree', '2 V y', 'one\ntwo\n'],
    ['日本語 x', 'l v l y', '本語'],
    ['012345678日本', 'V y', '012345678日本\n'],
    ['012345678日本', 'v 9 l y', '012345678日'],
    ['e\u0301a\u0308x', 'l v y', 'a\u0308'],
    ['abe\u0301x', 'v f \u00e9 y', 'abe\u0301'],
    ['😀a😀b', 'f a v f 😀 y', 'a😀'],
    ['abcd\nx\nefgh', 'l v v j j l y', 'bc\n\nfg'],
    ['abcd\n日本\nefgh', 'l v C-v j j l y', 'bc\n日本\nfg'],
    ['abcdef\nxy', 'l v v j $ y', 'bcdef\ny'],
    ['f(a[1],\n b) c', 'f ( v % y', '(a[1],\n b)'],
    ['ab 12 cd', '/ [ 0 - 9 ] + Enter y', '12'],
  ])('in %j, %s gives %j', async (text, keys, copy) => {
    expect(pressAll(await modeOn(text), keys)).toEqual({ copy, exit: true });
  });

  it('leaves the cursor out of an emacs selection', async () => {
    expect(pressAll(await modeOn('one two', 'emacs'), 'C-Space M-5 C-f M-w')).toEqual({ copy: 'one t', exit: true });
  });

  it('marks an append, and copies nothing when nothing is selected', async () => {
    expect(pressAll(await modeOn('one'), 'v A')).toEqual({ copy: 'o', append: true, exit: true });
    expect(pressAll(await modeOn('one'), 'y')).toEqual({ exit: true });
  });

  it('clears the selection on Escape, then exits', async () => {
    const mode = await modeOn('one');
    expect(pressAll(mode, 'v Escape')).toEqual({});
    expect(mode.selectedRanges(0, 5)).toEqual([]);
    expect(mode.press('Escape')).toEqual({ exit: true });
  });

  it('gives the selected cells of the rows asked for', async () => {
    const mode = await modeOn('abc\ndef\n日本');
    pressAll(mode, 'l v j j');
    expect(mode.selectedRanges(1, 5)).toEqual([
      { y: 1, from: 0, to: 10 },
      { y: 2, from: 0, to: 2 },
    ]);
  });
});

describe('moving', () => {
  it.each([
    ['C-f', 4, '20/24'],
    ['C-d C-d C-u', 3, '21/24'],
    ['1 2 j', 12, '17/24'],
    ['3 C-e', 3, '21/24'],
    ['G', 29, '0/24'],
    ['G H', 24, '0/24'],
    ['G M', 26, '0/24'],
    [': 4 Enter', 20, '4/24'],
    [': x Enter', 0, 'Not a line number'],
    ['j X G M-x', 1, '23/24'],
    ['P', 0, ''],
  ])('%s goes to row %i', async (keys, y, status) => {
    const mode = await modeOn(NUMBERS);
    pressAll(mode, keys);
    expect([mode.cursor.y, mode.status]).toEqual([y, status]);
  });

  it('keeps its column across a short row', async () => {
    const mode = await modeOn('abcdef\nx\nabcdef');
    pressAll(mode, '4 l j j');
    expect(mode.cursor).toEqual({ x: 4, y: 2 });
  });

  it('follows the mouse wheel, and a trimmed buffer', async () => {
    const terminal = await terminalWith(NUMBERS, 10, 6);
    const mode = new CopyMode(terminal, 'vi');
    expect(mode.cursor).toEqual({ x: 6, y: 29 });
    terminal.scrollToLine(10);
    mode.press('V');
    mode.shift(-3);
    expect(mode.press('y').copy).toBe('row 12\n');
  });
});

describe('searching', () => {
  it.each([
    ['a Foo\nfoo', '/ f o o Enter', 2, 0],
    ['a Foo\nfoo', '/ f o o Enter n', 0, 1],
    ['a Foo\nfoo', '/ f o o Enter n n', 2, 0],
    ['a Foo\nfoo', '/ f o o Enter N', 0, 1],
    ['a foo\nFoo', '/ F x BSpace Enter', 0, 1],
    ['a b b b', '? b Enter 2 n', 2, 0],
    ['a b b b', '/ b Enter / Enter', 4, 0],
    ['a f(x)', '/ f ( Enter', 2, 0],
    ['日e\u0301😀 x', '/ x Enter', 6, 0],
    ['012345678日本', '/ 8 日 本 Enter', 8, 0],
    ['ab cd\nx ab', '*', 2, 1],
    ['ab cd\nx ab', 'j w l #', 0, 0],
  ])('in %j, %s finds %i,%i', async (text, keys, x, y) => {
    const mode = await modeOn(text);
    pressAll(mode, keys);
    expect(mode.cursor).toEqual({ x, y });
  });

  it('shows the prompt, and says when there is no match', async () => {
    const mode = await modeOn('one');
    pressAll(mode, '/ q Space z');
    expect(mode.prompt).toBe('/q z');
    mode.press('Enter');
    expect([mode.prompt, mode.status]).toEqual([undefined, 'Not found']);
  });

  it('searches as emacs keys are typed, and goes back when cancelled', async () => {
    const mode = await modeOn('a ab\nab', 'emacs');
    pressAll(mode, 'C-s a b');
    expect(mode.cursor).toEqual({ x: 4, y: 0 });
    expect(mode.matchRanges(1, 5)).toEqual([{ y: 1, from: 0, to: 2 }]);
    mode.press('C-s');
    expect(mode.cursor).toEqual({ x: 2, y: 1 });
    expect(mode.press('C-g')).toEqual({});
    expect(mode.cursor).toEqual({ x: 0, y: 0 });
  });
});

describe("the user's keys", () => {
  it('run in full', async () => {
    const mode = await modeOn('one two', 'vi', { y: [['select-word'], ['copy-pipe-and-cancel', 'xclip -i']] });
    expect(mode.press('y')).toEqual({ copy: 'one', exit: true });
  });

  it('prompt for a placeholder, leave an unknown action to tmux, and are the only keys', async () => {
    const mode = await modeOn('one two', 'vi', { s: [['search-forward', '%%']], l: [['teleport']] });
    expect(pressAll(mode, 's t Enter')).toEqual({ answers: ['t'] });
    pressAll(mode, 'l h');
    expect(mode.cursor).toEqual({ x: 4, y: 0 });
  });

  it("give the answers that tmux's incremental prompt would", async () => {
    const mode = await modeOn('one two', 'emacs', { s: [['search-forward-incremental', '%%']] });
    const answers = 's t w BSpace C-s C-r Enter'.split(' ').flatMap((key) => mode.press(key).answers ?? []);
    expect(answers).toEqual(['=', '=t', '=tw', '=t', '+t', '-t']);
  });
});

it.each<ModeKeys>(['vi', 'emacs'])('keeps the cursor in view whatever %s keys are pressed', async (modeKeys) => {
  const terminal = await terminalWith(`${'(日本 e\u0301) [a.b] 😀😀\n\n'.repeat(5)}0123456789`, 10, 6);
  const anyKey = fc.constantFrom(...buildCopyKeymap(modeKeys).keys(), '3', 'M-3', '日', '.', 'Enter');
  const property = fc.property(fc.array(anyKey, { minLength: 40, maxLength: 40 }), (keys) => {
    const mode = new CopyMode(terminal, modeKeys);
    return keys.every((key) => {
      mode.press(key);
      const row = mode.cursor.y - terminal.buffer.active.viewportY;
      const inRow = mode.selectedRanges(0, 99).every(({ from, to }) => from >= 0 && to <= 10);
      return inRow && row >= 0 && row < 6 && mode.cursor.x >= 0 && mode.cursor.x < 10;
    });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
