import { expect, it } from 'vitest';
import { terminalWith } from '../copy-mode/testing/screen';
import { bareStretches, findFrame, keysForMenuRow } from './picture';

const SIZE = { cols: 14, rows: 8 };
const SCREEN = [
  '┌┐    │',
  '└┘┌─Title─┐',
  '  │ one   │',
  '  │\x1b[43m two   \x1b[0m│',
  '  ├───────┤',
  '  │\x1b[2m off   \x1b[0m│',
  '  │ four  │',
  '  └───────┘',
].join('\n');
const MENU = { x: 2, y: 1, width: 9, height: 7 };
const screen = async () => (await terminalWith(SCREEN, SIZE.cols, SIZE.rows)).buffer.active;

it("finds a frame that is not the pane's own", async () => {
  expect(findFrame(await screen(), SIZE, (x, y) => x === 0 && y === 0)).toEqual(MENU);
  expect(findFrame(await screen(), SIZE, () => true)).toBeUndefined();
});

it('lets a divider show only where nothing covers it', async () => {
  const seam = { x: 6, y: 0, width: 1, height: 8 };
  expect(bareStretches(await screen(), seam, MENU)).toEqual([{ ...seam, height: 1 }]);
});

it('walks to the row of a menu, past separators and items that are off', async () => {
  const buffer = await screen();
  const keys = [1, 2, 3, 4, 5, 6].map((row) => keysForMenuRow(buffer, MENU, row)?.join(' '));
  expect(keys).toEqual([undefined, 'Up Enter', 'Enter', undefined, undefined, 'Down Enter']);
});
