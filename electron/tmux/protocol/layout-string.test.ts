import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { LayoutNode } from '../../../shared/model/layout';
import { formatLayout, parseLayout } from './layout-string';

const FLOATING = 'cc92,80x24,0,0{40x24,0,0,0,39x24,41,0,1,30x8,5,3,3}<30x8,5,3,3>';
const TILED =
  '{"width":80,"height":24,"x":0,"y":0,"horizontal":[{"width":40,"height":24,"x":0,"y":0,"pane":0},{"width":39,"height":24,"x":41,"y":0,"pane":1}]}';

const box = { width: fc.nat(9999), height: fc.nat(9999), x: fc.integer({ min: -99, max: 999 }), y: fc.nat(999) };
const { tree } = fc.letrec<{ tree: LayoutNode }>((tie) => {
  const children = fc.array(tie('tree'), { minLength: 2, maxLength: 3 });
  const kinds = [
    fc.record({ ...box, pane: fc.maxSafeNat() }),
    fc.record({ ...box, horizontal: children }),
    fc.record({ ...box, vertical: children }),
  ];
  return { tree: fc.oneof({ maxDepth: 4 }, ...kinds) };
});

test('a layout becomes a tree with its keys in the public order', () => {
  expect(JSON.stringify(parseLayout('8205,80x24,0,0{40x24,0,0,0,39x24,41,0,1}').tree)).toBe(TILED);
});

test('a floating pane leaves the tree', () => {
  const layout = parseLayout(FLOATING);
  expect(JSON.stringify(layout.tree)).toBe(TILED);
  expect(layout.floating).toEqual([{ width: 30, height: 8, x: 5, y: 3, pane: 3 }]);
  expect(parseLayout('c97e,80x24,0,0[80x24,0,0,0,20x5,3,2,1]<20x5,3,2,1>').tree).toEqual({
    width: 80,
    height: 24,
    x: 0,
    y: 0,
    pane: 0,
  });
});

test('a zoomed window does not list its floating panes, so they are given', () => {
  const floating = { width: 30, height: 8, x: -4, y: -1, pane: 3 };
  const tiled = JSON.parse(TILED);
  const zoomed = formatLayout({ ...tiled, horizontal: [...tiled.horizontal, floating] });
  expect(parseLayout(zoomed, [3])).toEqual({ tree: tiled, floating: [floating] });
  expect(parseLayout(formatLayout(floating), [3])).toEqual({ tree: floating, floating: [floating] });
});

test('any tree survives formatting, and no changed character goes unnoticed', () => {
  const holds = fc.property(tree, fc.nat(), (node, position) => {
    const text = formatLayout(node);
    expect(parseLayout(text).tree).toEqual(node);
    const at = position % text.length;
    expect(() => parseLayout(text.slice(0, at) + (text[at] === '1' ? '2' : '1') + text.slice(at + 1))).toThrow(
      'checksum',
    );
  });
  fc.assert(holds, { seed: 4 });
});

test('too deep a tree and too large an id are refused', () => {
  const leaf = { width: 1, height: 1, x: 0, y: 0, pane: 0 };
  const deep = Array.from({ length: 300 }).reduce<LayoutNode>(
    (node) => ({ width: 1, height: 1, x: 0, y: 0, vertical: [node, leaf] }),
    leaf,
  );
  expect(() => parseLayout(formatLayout(deep))).toThrow('malformed');
  expect(() => parseLayout(formatLayout({ ...leaf, pane: 2 ** 53 }))).toThrow('not a usable id');
});
