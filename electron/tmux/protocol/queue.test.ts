import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeOctal } from './protocol';
import { CommandQueue } from './queue';
import { quote } from './quote';

function setUp() {
  const written: string[] = [];
  const queue = new CommandQueue((text) => written.push(text));
  const reply = (...lines: string[]) => queue.acceptBlock({ ours: true, failed: false, lines });
  const fail = (...lines: string[]) => queue.acceptBlock({ ours: true, failed: true, lines });
  const nonce = () => /mullion-\w+/.exec(written.at(-1)!)![0];
  return { queue, written, reply, fail, nonce };
}

test('a quoted argument holds nothing that tmux acts on, and loses nothing', () => {
  const text = fc.string({ unit: 'binary' }).filter((candidate) => !candidate.includes('\0'));
  const holds = fc.property(text, (argument) => {
    const inner = quote(argument).replace(/^"(.*)"$/, '$1');
    expect(inner).not.toMatch(/[\n\r"'$~#;{}]|\\(?![0-7]{3})/);
    expect(decodeOctal(Buffer.from(inner)).toString()).toBe(argument);
  });
  fc.assert(holds, { seed: 5, numRuns: 300 });
  expect(() => quote('a\0')).toThrow('NUL');
});

test('commands go out at once, and an error ends only its own line', async () => {
  const { queue, written, reply, fail } = setUp();
  const results = Promise.allSettled([queue.run([['a'], ['b'], ['c']]), queue.run([['d', 'x y']])]);
  expect(written).toEqual(['a ; b ; c\n', 'd "x y"\n']);
  reply('from a');
  fail('b failed');
  reply('from d');
  expect(await results).toMatchObject([{ reason: { message: 'b failed' } }, { value: ['from d'] }]);
});

test('a command that nests is read up to its nonce, with text between blocks', async () => {
  const { queue, reply, nonce } = setUp();
  const result = queue.run([['source-file', 'x']], 'nested');
  reply();
  reply('inner');
  queue.acceptText('unframed');
  reply(nonce());
  expect(await result).toEqual(['inner', 'unframed']);
});

test('a failed capture leaves the queue in step', async () => {
  const { queue, reply, fail, nonce } = setUp();
  const capture = queue.run([['capture-pane'], ['capture-pane']], 'untrusted');
  const fence = nonce();
  const next = queue.run([['next']]);
  expect(queue.nonceForNextBlock()).toBe(fence);
  fail('no such pane');
  expect(queue.nonceForNextBlock()).toBeUndefined();
  reply(fence);
  reply('from next');
  await expect(capture).rejects.toThrow('no such pane');
  expect(await next).toEqual(['from next']);
});

test('no empty line is ever sent, and nothing once closed', async () => {
  const { queue, written } = setUp();
  await expect(queue.run([[]])).rejects.toThrow('empty');
  const pending = queue.run([['a']]);
  queue.close('gone');
  await expect(pending).rejects.toThrow('gone');
  await expect(queue.run([['b']])).rejects.toThrow('gone');
  expect(written).toEqual(['a\n']);
});
