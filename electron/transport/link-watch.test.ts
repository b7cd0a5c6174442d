import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { LinkWatch, type Watched } from './link-watch';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** How many seconds pass until the watch gives a verdict, and which. */
function verdictOf(remote: boolean, stalledMs: number, eachSecond: (watch: LinkWatch) => void): string {
  let verdict = '';
  const watch = new LinkWatch({ stalledMs, queue: { waitingMs: stalledMs } } as Watched, remote, {
    silent: () => (verdict = 'silent'),
    hung: () => (verdict = 'hung'),
    doubt: () => undefined,
    roundTrip: () => undefined,
  });
  for (let seconds = 1; seconds <= 60; seconds++) {
    eachSecond(watch);
    vi.advanceTimersByTime(1000);
    if (verdict) return `${verdict} after ${seconds} s`;
  }
  return 'fine';
}

it('notices silence within ten seconds, on a remote link only', () => {
  expect(verdictOf(true, 0, () => undefined)).toBe('silent after 8 s');
  expect(verdictOf(true, 0, (watch) => watch.received(1))).toBe('fine');
  expect(verdictOf(false, 0, () => undefined)).toBe('fine');
});

it('has less patience after waking from sleep', () => {
  expect(verdictOf(true, 0, (watch) => watch.woke())).toBe('silent after 3 s');
});

it('tells a hung tmux from a dead link and from a busy one', () => {
  expect(verdictOf(true, 6000, (watch) => watch.received(40))).toBe('hung after 1 s');
  expect(verdictOf(true, 6000, () => undefined)).toBe('silent after 8 s');
  expect(verdictOf(true, 6000, (watch) => watch.received(50_000))).toBe('fine');
});
