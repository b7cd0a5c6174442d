import { expect, it } from 'vitest';
import { parseStatus } from './status';

const STOCK_LIST = '#I:#W#{?window_flags,#{window_flags}, }';
const printed = (status: string, bg: string, rows = '', windowFormat = STOCK_LIST): string[][] => [
  [[status, '15', 'default', bg, 'bg=green,fg=black', 'top', windowFormat, STOCK_LIST, '1'].join('\t')],
  [rows],
];

it("keeps the theme's colours until the user chooses some", () => {
  expect(parseStatus(printed('on', 'default', "a<'uptime' not ready>\t\t"))).toEqual({
    line: { rows: ['a'], style: '', isOnTop: true, showsWindows: false },
    intervalSeconds: 15,
  });
  expect(parseStatus(printed('2', 'blue')).line).toMatchObject({ style: 'bg=green,fg=black,bg=blue' });
});

it('has as many rows as the user asks for, and their window list once they have given it a look', () => {
  const { line } = parseStatus(printed('3', 'default', 'a\tb\tc\t\t', '#W'));
  expect(line).toMatchObject({ rows: ['a', 'b', 'c'], showsWindows: true });
});

it('obeys status off', () => expect(parseStatus(printed('off', 'default')).line).toBe('off'));
