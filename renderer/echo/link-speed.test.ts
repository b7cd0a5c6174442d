import { expect, it } from 'vitest';
import { isSlowLink } from './link-speed';

it('turns on above 30 ms and off below 20', () => {
  let slow = false;
  const verdicts = [25, 30, 31, 25, 20, 19, 25].map((roundTrip) => (slow = isSlowLink(slow, roundTrip)));
  expect(verdicts).toEqual([false, false, true, true, true, false, false]);
});
