import { expect, test } from 'vitest';
import { parseUnicodeVersion } from './unicode-versions';
import { cropToCells, joinRuleOf, widthProvider } from './widths';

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

test.each([
  ['', [2, 2, 2, 1]],
  ['11111', [1, 1, 2, 1]],
  ['22111', [2, 1, 2, 1]],
  ['22221', [2, 2, 2, 2]],
])('a server that measures the samples as "%s" decides the width of newer characters', (answer, widths) => {
  const provider = widthProvider('emoji', parseUnicodeVersion(answer));
  expect([0x1fae1, 0x1fa77, 0x1faf7, 0x2630].map((codePoint) => provider.wcwidth(codePoint))).toEqual(widths);
});
