import { expect, test } from 'vitest';
import { cropToCells, joinRuleOf } from './widths';

const cellsOf = (text: string, version: string) =>
  Array.from({ length: 10 }, (_, cells) => cells).find(
    (cells) => cropToCells(text, cells, joinRuleOf(version)) === text,
  );

test.each([
  ['漢', [2, 2, 2, 2]],
  ['e\u0301', [1, 1, 1, 1]],
  ['❤\ufe0f', [1, 1, 2, 2]],
  ['👍🏽', [4, 4, 2, 2]],
  ['👨‍👩‍👧', [6, 2, 2, 2]],
  ['é🇯🇵', [3, 3, 2, 3]],
])('%s is as wide as each tmux makes it', (text, widths) => {
  expect(['3.2a', '3.3a', '3.5a', '3.7c'].map((version) => cellsOf(text, version))).toEqual(widths);
});

test('cropping leaves no part of a cell behind', () => {
  expect(cropToCells('ab👨‍👩‍👧', 3, 'joiner')).toBe('ab');
});
