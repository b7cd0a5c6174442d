import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { chunked, chunkSizes } from '../../../shared/testing/chunks';
import { harmlessToShell, TakeoverDetector } from './takeover';

const ENTRY = '\x1bP1000p';
const ATTACHED = '%session-changed $0 main\r\n';
const OPENING = `${ENTRY}%begin 1 1 0\r\n%end 1 1 0\r\n${ATTACHED}`;
const refusalOf = (line: string): string =>
  `%begin 1 2 1\r\nparse error: unknown command: ${line.trimEnd()}\r\n%error 1 2 1\r\n`;

/** A shell tab, with all its bytes as Latin-1. */
class Tab {
  shown = '';
  typed = '';
  /** What tmux's client has been given, once there is one. */
  lent: string | undefined;
  shellIsInFront = false;
  private readonly detector = new TakeoverDetector({
    show: (bytes) => (this.shown += bytes.toString('latin1')),
    write: (text) => (this.typed += text),
    shellIsInFront: () => this.shellIsInFront,
    confirmed: (opening) => (this.lent = opening.toString('latin1')),
  });

  print(text: string, sizes = [Infinity]): void {
    for (const chunk of chunked(Buffer.from(text, 'latin1'), sizes)) {
      if (this.lent === undefined) this.detector.push(Buffer.from(chunk));
      else this.lent += Buffer.from(chunk).toString('latin1');
    }
  }
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const ordinary = fc
  .array(fc.oneof(fc.string(), fc.constantFrom('\x1b', '\x1bP', '\x1bP1000', '\xff', '\r\n', ATTACHED)))
  .map((parts) => parts.join(''))
  .filter((text) => !text.includes(ENTRY));

it('passes ordinary output on unchanged, however it is chunked', () => {
  fc.assert(
    fc.property(ordinary, chunkSizes, (text, sizes) => {
      const tab = new Tab();
      tab.print(`${text}$ `, sizes);
      expect(tab).toMatchObject({ shown: `${text}$ `, typed: '', lent: undefined });
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('hands over once the probe is answered, however it is chunked', () => {
  fc.assert(
    fc.property(ordinary, chunkSizes, (before, sizes) => {
      const tab = new Tab();
      tab.print(`${before}${OPENING}%output %0 a\r\n`, sizes);
      vi.advanceTimersByTime(100);
      expect(tab.lent).toBeUndefined();
      tab.print(`${refusalOf(tab.typed)}%output %0 b\r\n`, sizes);
      vi.runAllTimers();
      expect(tab).toMatchObject({ shown: before, lent: `${ENTRY}${ATTACHED}%output %0 b\r\n` });
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('believes no file, types only lines that it erases, and goes on showing output', () => {
  const pieces = fc.constantFrom(ENTRY, OPENING, ATTACHED, refusalOf('mullion-00'), '%exit\r\n', '%begin 1 3 1\r\n');
  const steps = fc.array(fc.tuple(fc.oneof(pieces, fc.string()), fc.nat(200)));
  fc.assert(
    fc.property(steps, chunkSizes, (forgery, sizes) => {
      const tab = new Tab();
      for (const [text, pause] of [[OPENING, 0] as const, ...forgery]) {
        tab.print(text, sizes);
        vi.advanceTimersByTime(pause);
      }
      // The terminal echoes the probe.
      tab.print(`${tab.typed}\r\n$ `);
      vi.advanceTimersByTime(3000);
      expect(tab.lent).toBeUndefined();
      expect(tab.typed).toMatch(/^(mullion-[0-9a-f]+\x15\n)*$/);
      expect(tab.shown).toMatch(/\$ $/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each([
  ['the shell has the terminal', '', true],
  ['a prompt follows', 'me@box:~$ ', false],
  ["zsh's prompt follows", '% ', false],
  ['tmux has left again', '%exit\r\n\x1b\\', false],
])('types nothing when %s', (_, rest, shellIsInFront) => {
  const tab = Object.assign(new Tab(), { shellIsInFront });
  tab.print(OPENING + rest);
  vi.runAllTimers();
  expect(tab.typed).toBe('');
});

it('ends each command with an erasure, and leaves the empty line that detaches empty', () => {
  expect(harmlessToShell('a ; b\nc\n')).toBe('a ; b ;; #\x15 )\x01\x0b\nc ;; #\x15 )\x01\x0b\n');
  expect(harmlessToShell('\n')).toBe('\n');
});

it('shows what a command that does not attach prints', () => {
  const tab = new Tab();
  tab.print(`${ENTRY}%begin 1 1 0\r\n0: bash* (1 panes)\r\n%end 1 1 0\r\n%exit\r\n`);
  expect(tab).toMatchObject({ shown: '0: bash* (1 panes)\r\n', typed: '' });
});
