import { expect, it } from 'vitest';
import { StreamTail } from './stream-tail';

function tailOf(...chunks: string[]): StreamTail {
  const tail = new StreamTail();
  for (const chunk of chunks) tail.add(Buffer.from(chunk));
  return tail;
}

it.each([
  ['%output %1 a\r\nConnection closed.\r\n% ', 'Connection closed.\r\n% '],
  ['%output %1 half a li', ''],
  [`%begin 1 2 1\n${'row\n'.repeat(2000)}Closed.\n$ `, 'row\nrow\nClosed.\n$ '],
])("gives what followed tmux's lines (%#)", (stream, plain) => {
  expect(tailOf(stream.slice(0, 9), stream.slice(9)).plainText).toBe(plain);
});

it.each([
  ['%begin 1 2 1\r\nGoing down\r\n', 'Going down'],
  ['%output %1 ha%exit server exited unexpectedly\r\n\x1b\\', 'server exited unexpectedly'],
  ['%output %1 a\r\n', 'tmux’s client has died'],
])("finds the reason in %j, before the script's report", (stream, reason) => {
  expect(tailOf(stream).wordsBeforeReport).toBeUndefined();
  expect(tailOf(stream, '\r\n@mullion sessions $0\r\nConnection closed.\r\n').wordsBeforeReport).toBe(reason);
});
