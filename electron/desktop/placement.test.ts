import { expect, it } from 'vitest';
import { Placement } from './placement';

const tabs = (...ids: number[]) => ids.map((id, index) => ({ id, index }));

it('puts a new tab in the focused window, if that shows the session', () => {
  const placement = new Placement();
  placement.add(1, 10);
  placement.update(1, tabs(0, 1), 'a', 10);
  placement.moveTab(1, 1, 20);
  placement.update(1, tabs(0, 1, 2), 'a', 20);
  placement.update(1, tabs(0, 1, 2, 3), 'a', 30);
  expect([10, 20, 30].map((window) => placement.shownIn(window)[0]?.tabs)).toEqual([[0], [1, 2, 3], undefined]);
});

it.each([
  ['a', 7],
  ['restarted', 8],
])('finds the tabs of the last run on the server %s', (server, moved) => {
  const placement = new Placement();
  placement.expect(1, [
    { window: 10, server: 'a', tabs: [] },
    { window: 20, server: 'a', tabs: [{ id: 7, index: 1 }] },
  ]);
  expect(placement.windowsOf(1)).toEqual([10, 20]);
  placement.update(1, tabs(7, 8), server, 10);
  expect(placement.shownIn(20)).toEqual([{ connection: 1, tabs: [moved] }]);
});
