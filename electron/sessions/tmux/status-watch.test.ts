import { afterEach, expect, it, vi } from 'vitest';
import { CommandQueue } from '../../tmux/protocol/queue';
import { StatusWatch } from './status-watch';

afterEach(() => vi.useRealTimers());

/** The seconds at which the status line is expanded, and its jobs run, in 40 seconds without a change. */
function expansions(status: string, interval: number): number[] {
  vi.useFakeTimers({ now: 0 });
  const seconds: number[] = [];
  const queue = new CommandQueue(() => undefined);
  vi.spyOn(queue, 'submit').mockImplementation((_commands, done) => {
    seconds.push(Date.now() / 1000);
    done?.({ blocks: [[`${status}\t${interval}`]] });
  });
  new StatusWatch(queue, () => undefined).refresh('afterOptions');
  vi.advanceTimersByTime(40_000);
  return seconds;
}

it('follows status-interval, and looks again for the results of jobs', () => {
  expect(expansions('on', 15)).toEqual([0, 1, 3, 7, 22, 23, 38, 39]);
  expect(expansions('on', 0)).toEqual([0, 1, 3, 7]);
  expect(expansions('off', 15)).toEqual([0]);
});
