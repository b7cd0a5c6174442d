import { expect, it } from 'vitest';
import { Feed } from './feed';

function recorded(log: string[], name: string, goesFirst = false): Feed {
  const write = (data: Uint8Array | string, parsed: () => void): void => {
    log.push(`${name} ${typeof data === 'string' ? data : data.length / 1024}`);
    setTimeout(parsed);
  };
  return new Feed({ write }, () => goesFirst);
}

it('gives the panes turns in slices, and lets the focused one pass', async () => {
  const log: string[] = [];
  const feeds = [recorded(log, 'a'), recorded(log, 'b')];
  for (const feed of feeds) feed.write(new Uint8Array(40 * 1024));
  recorded(log, 'focused', true).write('echo');
  await Promise.all(feeds.map((feed) => feed.parsed()));
  expect(log).toEqual(['a 32', 'focused echo', 'b 32', 'a 8', 'b 8']);
});

it('drops the output that a frame makes obsolete, but no step, and accounts for all of it', async () => {
  const log: string[] = [];
  const feed = recorded(log, 'a');
  let accounted = 0;
  feed.write(new Uint8Array(1024 * 1024), 'stream', (length) => (accounted += length));
  feed.after(() => log.push('step'));
  await Promise.resolve();
  feed.write('frame', 'frame');
  await feed.parsed();
  expect([log, accounted]).toEqual([['a 32', 'step', 'a frame'], 1024 * 1024]);
});
