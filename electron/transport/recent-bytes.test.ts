import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RecentBytes } from './recent-bytes';

it('holds the end of the stream, however that was chunked', () => {
  const property = fc.property(fc.array(fc.uint8Array()), fc.integer({ min: 1, max: 30 }), (chunks, limit) => {
    const recent = new RecentBytes(limit);
    for (const chunk of chunks) recent.add(Buffer.from(chunk));
    expect(recent.bytes).toEqual(Buffer.concat(chunks).subarray(-limit));
  });
  fc.assert(property, { seed: 1 });
});
