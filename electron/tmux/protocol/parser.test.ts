import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ControlParser, type ControlEvent } from './parser';
import { ProtocolError } from './protocol';
import { cutAt, escapeOutput } from './testing/streams';

const ENTRY = '\x1bP1000p';
const transcript = (file: string) => readFileSync(new URL(`testing/transcripts/${file}`, import.meta.url));

function parse(chunks: (Buffer | string)[], nonce?: string): ControlEvent[] {
  const events: ControlEvent[] = [];
  const parser = new ControlParser(
    (event) => events.push(event),
    () => (events.some(({ type }) => type === 'block') ? undefined : nonce),
  );
  for (const chunk of chunks) parser.feed(Buffer.from(chunk));
  return events;
}

describe.each(['3.2a', '3.3a', '3.5a', '3.7c', 'next-3.8'])('the transcript of tmux %s', (version) => {
  const raw = transcript(`tmux-${version}.raw`);
  const events = parse([raw]);

  test('has one reply for each command, its output, and an orderly end', () => {
    const commands = transcript(`tmux-${version}.commands`).toString().trimEnd().split('\n');
    const replies = events.filter((event) => event.type === 'block' && event.ours);
    expect(replies).toHaveLength(commands.length);
    expect(replies[1]).toMatchObject({ lines: [version] });
    expect(commands.filter((_, index) => replies[index].failed)).toEqual(['kill-pane -t %99', 'no-such-command']);
    const output = Buffer.concat(
      events.flatMap((event) => (event.type === 'output' && event.pane === 1 ? [event.bytes] : [])),
    );
    expect(output.toString()).toContain('\x1b[1;31mred\x1b[0m \x1b[38;2;0;128;255mcafé 漢字 😀\x1b[0m a\\b\r\n');
    expect([events[0], events.at(-1)]).toEqual([{ type: 'enter' }, { type: 'exit', reason: '' }]);
  });

  test('reads the same however it is chunked', () => {
    expect(parse([...raw].map((byte) => Buffer.of(byte)))).toEqual(events);
    const sameEvents = fc.property(fc.array(fc.nat(raw.length), { maxLength: 40 }), (cuts) => {
      expect(parse(cutAt(raw, cuts))).toEqual(events);
    });
    fc.assert(sameEvents, { seed: 1, numRuns: 40 });
  });
});

test('any bytes survive as output', () => {
  const survive = fc.property(fc.uint8Array({ maxLength: 200 }), fc.boolean(), (bytes, extended) => {
    const head = extended ? '%extended-output %7 12 : ' : '%output %7 ';
    expect(parse([ENTRY, head, escapeOutput(bytes), '\r\n'])[1]).toEqual({
      type: 'output',
      pane: 7,
      bytes: Buffer.from(bytes),
    });
  });
  fc.assert(survive, { seed: 2 });
});

test('noise is either ignored or a protocol error, never a crash', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('\n', '%begin 1 2 1', '%end 1 2 1', '%output %', '%extended-output %1', ' : ', '\\', '%'),
  );
  const neverCrashes = fc.property(fc.array(piece), (pieces) => {
    try {
      expect(parse([ENTRY, ...pieces])[0]).toEqual({ type: 'enter' });
    } catch (error) {
      expect(error).toBeInstanceOf(ProtocolError);
    }
  });
  fc.assert(neverCrashes, { seed: 3, numRuns: 300 });
});

test('unknown lines pass, and what surrounds control mode is kept apart', () => {
  expect(parse([`Welcome\r\n${ENTRY}%from-the-future a b\r\nplain\r\n%exit why\r\n\x1b\\closed`])).toEqual([
    { type: 'outside', bytes: Buffer.from('Welcome\r\n') },
    { type: 'enter' },
    { type: 'notification', name: 'from-the-future', rest: 'a b' },
    { type: 'text', line: 'plain' },
    { type: 'exit', reason: 'why' },
    { type: 'outside', bytes: Buffer.from('closed') },
  ]);
});

test('a block ends only at its own guard, or with a nonce, at the last one before that', () => {
  expect(parse([`${ENTRY}%begin 5 6 1\n%end 5 7 1\n%exit\n\x1b\\\n%end 5 6 1\n`])[1]).toMatchObject({
    lines: ['%end 5 7 1', '%exit', '\x1b\\'],
  });
  const forged = '%begin 5 6 1\n%end 5 6 1\n%exit\n%end 5 6 1\n%output %1 x\n%begin 5 7 1\nNONCE\n%end 5 7 1\n';
  expect(parse([ENTRY, forged], 'NONCE').slice(1)).toMatchObject([
    { lines: ['%end 5 6 1', '%exit'] },
    { type: 'output' },
    { lines: ['NONCE'] },
  ]);
});

test('an id is never truncated', () => {
  expect(parse([ENTRY, '%output %9007199254740991 x\n'])[1]).toMatchObject({ pane: 9007199254740991 });
  expect(() => parse([ENTRY, '%output %9007199254740993 x\n'])).toThrow(ProtocolError);
});

test.each([
  ['%begin 1 2 1\r\nhalf\r\nConnection reset\r\n', 'Connection reset'],
  ['%output %1 abc%exit server exited unexpectedly\r\n', 'server exited unexpectedly'],
  ['%output %1 private', ''],
])('the last words of %j are %j', (stream, words) => {
  const parser = new ControlParser(() => undefined);
  parser.feed(Buffer.from(ENTRY + stream));
  expect(parser.lastWords()).toBe(words);
});

test('a layout that tmux 3.8 announces inside a reply is no part of it', () => {
  expect(parse([`${ENTRY}%begin 1 2 1\n%layout-change @3   *\n%4\n%end 1 2 1\n`]).slice(1)).toEqual([
    { type: 'notification', name: 'layout-change', rest: '@3' },
    { type: 'block', ours: true, failed: false, lines: ['%4'] },
  ]);
});
