import { expect, it } from 'vitest';
import { versionAtLeast } from './tmux-text';

it.each([
  ['3.3a', 3],
  ['next-3.8', 8],
  ['openbsd-6.8', 1],
  ['openbsd-7.1', 3],
  ['openbsd-7.7', 5],
])('%s counts as 3.%i', (version, minor) => {
  expect([versionAtLeast(version, 3, minor), versionAtLeast(version, 3, minor + 1)]).toEqual([true, false]);
});
