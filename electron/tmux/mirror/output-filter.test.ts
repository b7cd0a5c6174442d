import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { PaneSignal } from '../../../shared/model/session';
import { MAX_STRING_BYTES, OutputFilter } from './output-filter';
import { cutAt } from '../protocol/testing/streams';

function filter(chunks: Buffer[], source: 'tmux' | 'shell' = 'tmux') {
  const signals: PaneSignal[] = [];
  const instance = new OutputFilter(source, (signal) => signals.push(signal));
  return { shown: Buffer.concat(chunks.map((chunk) => instance.push(chunk))).toString(), signals };
}

const CLIPBOARD = { kind: 'clipboard', text: 'hi' };
const CASES: [string, string, object[]][] = [
  ['é\x1b[1;31mred\x1b7\r\n', 'é\x1b[1;31mred\x1b7\r\n', []],
  ['\x1bkls\x1b\\out', 'out', []],
  ['\x1bPtmux;\x1b\x1b[31mno\x1b\\yes', 'yes', []],
  ['\x1bPtmux;\x1b\x1b]11;red\x07\x1b\\', '', []],
  ['\x1b]52;c;aGk=\x07', '', [CLIPBOARD]],
  ['\x1bPtmux;\x1b\x1b]52;c;aGk=\x1b\x1b\\\x1b\\', '', [CLIPBOARD]],
  ['\x1b]52;c;?\x07', '', []],
  ['\x1b]9;4;1;50\x07', '\x1b]9;4;1;50\x1b\\', [{ kind: 'progress', state: 'on', percent: 50 }]],
  ...(
    [
      [
        '\x1b]99;i=1:d=0;Build\x1b\\\x1b]99;i=1:p=body:e=1;b2s=\x1b\\',
        [{ kind: 'notification', title: 'Build', body: 'ok' }],
      ],
      ['\x1b]99;p=?;\x1b\\', []],
      ['\x1b]133;B\x1b\\makr\b\x1b[Ke\r\n\x1b]133;C\x1b\\', [{ kind: 'command-started', command: 'make' }]],
      ['\x1b]133;C;cmdline_url=a%20%26+%\x1b\\', [{ kind: 'command-started', command: 'a &+%' }]],
      ['\x1b]133;D;2\x1b\\', [{ kind: 'command-ended', exit: 2 }]],
    ] as [string, object[]][]
  ).map(([input, signals]): [string, string, object[]] => [input, input, signals]),
  [
    '\x1b]777;notify;Build;a;b\x07',
    '\x1b]777;notify;Build;a;b\x1b\\',
    [{ kind: 'notification', title: 'Build', body: 'a;b' }],
  ],
  ['\x1b[1;38:2:1:2:3m', '\x1b[1;38:2::1:2:3m', []],
  ['\x1b[38:2::1:2:3m', '\x1b[38:2::1:2:3m', []],
  ['\x1b[H\x1b[J', '\x1b[H\x1b[2J\x1b[J\x1b[1J', []],
  ['\x1b[Hx\x1b[J', '\x1b[Hx\x1b[J', []],
  ['\x1bPq#0~\x1b\\', '\x1b7\x1bPq#0~\x1b\\\x1b8', [{ kind: 'image' }]],
  ['\x1bP1000p%exit\r\n\x1b\\', '', [{ kind: 'nested-control-mode' }]],
];

test.each(CASES)('%j is shown as %j', (input, shown, signals) => {
  expect(filter([Buffer.from(input)])).toEqual({ shown, signals });
});

test('the result does not depend on where chunks end', () => {
  const holds = fc.property(
    fc.array(fc.constantFrom(...CASES), { maxLength: 8 }),
    fc.array(fc.nat(200)),
    (cases, cuts) => {
      const chunks = cutAt(Buffer.from(cases.map(([input]) => input).join('')), cuts);
      expect(filter(chunks)).toEqual({
        shown: cases.map(([, shown]) => shown).join(''),
        signals: cases.flatMap(([, , signals]) => signals),
      });
    },
  );
  fc.assert(holds, { seed: 6, numRuns: 400 });
});

test('a bell rings, but not the one that ends a title', () => {
  expect(filter([Buffer.from('\x1b]2;t\x07')]).signals).toEqual([{ kind: 'title', text: 't' }]);
  expect(filter([Buffer.from('a\x07')]).signals).toEqual([{ kind: 'bell' }]);
});

test('a shell keeps its device control strings', () => {
  expect(filter([Buffer.from('\x1bP$qm\x1b\\')], 'shell').shown).toBe('\x1bP$qm\x1b\\');
});

test('a string over the limit is dropped, and what follows is not', () => {
  expect(filter([Buffer.from('\x1b]2;'), Buffer.alloc(MAX_STRING_BYTES, 'x'), Buffer.from('\x07after')])).toEqual({
    shown: 'after',
    signals: [],
  });
});
