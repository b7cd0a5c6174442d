import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ALIGNMENTS, columnOf, parseStatusRow } from './status-row';
import { PLAIN_STYLE, withoutStyles } from './tmux-styles';

const ROW =
  '#[align=left range=left fill=red]漢a#[norange list=on align=centre]#[list=left-marker]<#[list=on]' +
  '#[range=window|1 list=focus]one#[norange list=on] #[nolist align=right range=right]end#[norange]';

it('sorts text into its parts, with what a click on it means', () => {
  const { parts, fill } = parseStatusRow(ROW, PLAIN_STYLE);
  expect(fill).toBe('red');
  expect(parts.left).toMatchObject([{ text: '漢a', range: 'left', isInList: false }]);
  expect(parts.centre).toMatchObject([
    { text: 'one', range: 'window|1', isInList: true },
    { text: ' ', range: undefined, isInList: true },
  ]);
  expect(parts.right).toMatchObject([{ text: 'end', range: 'right', isInList: false }]);
});

it('knows the column of each part', () => {
  const row = parseStatusRow(ROW, PLAIN_STYLE);
  const spans = [row.parts.left[0]!, ...row.parts.centre, row.parts.right[0]!];
  expect(spans.map((span) => columnOf(row, span, 20))).toEqual([0, 8, 11, 17]);
});

it('loses no text, wherever it is aligned', () => {
  const piece = fc.constantFrom(
    'a',
    '##',
    ']',
    '#[',
    '#[align=right]',
    '#[align=x]',
    '#[nolist]',
    '#[range=]',
    '#[list=on]',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece }), (text) => {
      const { parts } = parseStatusRow(text, PLAIN_STYLE);
      const shown = ALIGNMENTS.flatMap((alignment) => parts[alignment].flatMap((span) => [...span.text]));
      expect(shown.sort()).toEqual([...withoutStyles(text)].sort());
    }),
    { seed: 3, numRuns: 500 },
  );
});
