import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunked, chunkSizes } from '../../shared/testing/chunks';
import { Transcript } from './transcript';

function heard(...chunks: (string | Uint8Array)[]): Transcript {
  const transcript = new Transcript();
  for (const chunk of chunks) transcript.add(Buffer.from(chunk));
  return transcript;
}

it.each([
  ["\rme@box's password: ", 'secret'],
  ["Enter passphrase for key '/home/me/.ssh/id': ", 'secret'],
  ['(me@box) Verification code: ', 'secret'],
  ['Passcode or option (1-3): ', 'secret'],
  ['Username: ', 'text'],
  ['Are you sure you want to continue connecting (yes/no/[fingerprint])? ', 'hostKey'],
  ["Please type 'yes', 'no' or the fingerprint: ", 'hostKey'],
])('takes %j for a question', (prompt, kind) => {
  expect(heard('Welcome\r\n', prompt).question()).toEqual({ kind, context: 'Welcome', prompt: prompt.trim() });
});

it.each(['', 'Password:\r\n', 'Loading...', 'Confirm user presence for key\r\n'])('takes %j for none', (text) => {
  expect(heard(text).question()).toBeUndefined();
});

it('asks again only when asked again', () => {
  const transcript = heard('Banner\r\nPassword: ');
  transcript.markAnswered();
  expect(transcript.question()).toBeUndefined();
  transcript.add(Buffer.from('\r\nDenied.\r\nPassword: '));
  expect(transcript.question()).toEqual({ kind: 'secret', context: 'Denied.', prompt: 'Password:' });
});

it('takes a report only when its line is whole, and by its whole name', () => {
  expect(heard('@mullion sessions $1').report('sessions')).toBeUndefined();
  expect(heard('@mullion sessions\r\n').report('sessions')).toBe('');
  expect(heard('@mullion sessions $1\r\n').report('session')).toBeUndefined();
  expect(heard('see @mullion gone\r\n').report('gone')).toBeUndefined();
});

it('keeps only the words', () => {
  const text = '\x1b[1mHello\x1b[m\x07\r\n\r\n%exit server exited unexpectedly\r\n\x1b\\\r\n@mullion sessions\r\n';
  expect(heard(text).said).toEqual(['Hello', 'server exited unexpectedly']);
});

it('keeps the end of an endless banner', () => {
  const transcript = heard('banner\n'.repeat(100_000), 'Password: ');
  expect(transcript.said.length).toBeLessThan(10_000);
  expect(transcript.question()).toMatchObject({ prompt: 'Password:' });
});

it('finds the sessions after any noise, however it is chunked', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a é漢:?%@#\'"'), minLength: 1 });
  const sessions = fc.array(fc.record({ name, windows: fc.integer({ min: 1, max: 999 }) }));
  const scraps = fc.constantFrom('\x1b', '\x1b]0;', '\x1b[', '\x1bP', '\r', '\n', 'Password: ', '@mullion');
  const noise = fc.array(
    fc.oneof(
      fc.uint8Array(),
      scraps.map((scrap) => Buffer.from(scrap)),
    ),
  );
  fc.assert(
    fc.property(noise, sessions, chunkSizes, (before, list, sizes) => {
      const reports = list.map((session) => `@mullion session ${session.windows} ${session.name}\r\n`).join('');
      const bytes = Buffer.concat([...before, Buffer.from(`\r\n${reports}\r\n@mullion choose\r\n`)]);
      expect(heard(...chunked(bytes, sizes)).question()).toEqual({ kind: 'session', sessions: list });
    }),
    { seed: 1, numRuns: 300 },
  );
});
