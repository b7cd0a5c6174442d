import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leavesOf } from '../../../shared/model/layout';
import { parseLayout } from './layout-string';
import { ProtocolError } from './protocol';

const transcript = readFileSync(new URL('testing/transcripts/tmux-next-3.8.raw', import.meta.url), 'utf8');
const layouts = [...transcript.matchAll(/^%layout-change @0 (\S+)/gm)].map(([, layout]) => layout);

test("tmux 3.8's layouts give the tiled panes and the floating ones", () => {
  const shapes = layouts
    .map((text) => parseLayout(text))
    .map(({ tree, floating }) => [leavesOf(tree), floating].map((leaves) => leaves.map(({ pane }) => pane)));
  expect(shapes).toContainEqual([[0, 1], []]);
  expect(shapes).toContainEqual([[0, 1], [3]]);
});

test('a window of floats alone has an empty tree, and the floats front-most first', () => {
  const box = { w: 80, h: 24, x: 0, y: 0 };
  const floats = [1, 0].map((z, id) => ({ t: 'p', ...box, z, I: `%${id}` }));
  const { tree, floating } = parseLayout(JSON.stringify({ V: 2, L: { t: 'v', ...box, c: floats } }));
  expect([leavesOf(tree), floating.map(({ pane }) => pane)]).toEqual([[], [1, 0]]);
});

test('a layout that is cut short, or too deep, is a protocol error', () => {
  const isRefused = (text: string): void => {
    expect(() => parseLayout(text)).toThrow(ProtocolError);
  };
  const layout = layouts.at(-1)!;
  fc.assert(
    fc.property(fc.nat(layout.length - 1), (end) => isRefused(layout.slice(0, end))),
    { seed: 1 },
  );
  isRefused(`{"L":${'{"c":['.repeat(10_000)}`);
});
