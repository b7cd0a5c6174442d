import { expect, it } from 'vitest';
import { keyBytes } from './key-bytes';

it.each(
  Object.entries({
    ...{ a: 'a', é: 'é', '-': '-', 'C-a': '\x01', 'M-x': '\x1bx', 'C-M-f': '\x1b\x06', 'M--': '\x1b-' },
    ...{
      Up: '\x1bOA',
      'C-S-Left': '\x1b[1;6D',
      F1: '\x1bOP',
      'S-F2': '\x1b[1;2Q',
      F8: '\x1b[19~',
      'M-DC': '\x1b[3;3~',
    },
    ...{
      Enter: '\r',
      'S-Enter': '\r',
      'M-Enter': '\x1b\r',
      Space: ' ',
      'C-Space': '\0',
      BTab: '\x1b[Z',
      BSpace: '\x7f',
    },
    ...{ Escape: '\x1b[27;1u', 'C-[': '\x1b[27;1u' },
  }),
)('sends %s as xterm does', (name, bytes) => expect(keyBytes(name)).toBe(bytes));
