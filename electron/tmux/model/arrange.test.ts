import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { childrenOf, leavesOf, type LayoutNode } from '../../../shared/model/layout';
import { leafSpecs, type LayoutSpec } from '../../../shared/model/layout-spec';
import { formatLayout, parseLayout } from '../protocol/layout-string';
import { fitSpec, leastSize, seatPanes } from './arrange';

const weight = fc.option(fc.oneof(fc.integer({ min: 1, max: 300 }), fc.double({ min: 1e-9, max: 1e6, noNaN: true })), {
  nil: undefined,
});
const { spec: plans } = fc.letrec<{ spec: LayoutSpec }>((tie) => {
  const sizes = { width: weight, height: weight };
  const children = fc.array(tie('spec'), { minLength: 1, maxLength: 4 });
  return {
    spec: fc.oneof(
      { maxDepth: 4 },
      fc.record(sizes),
      fc.record({ ...sizes, horizontal: children }),
      fc.record({ ...sizes, vertical: children }),
    ),
  };
});

const fit = (spec: LayoutSpec, width: number, height: number): LayoutNode =>
  fitSpec(spec, { width, height, x: 0, y: 0 }, [...leafSpecs(spec).keys()]);

const fitted = fc.tuple(plans, fc.nat(200), fc.nat(60)).map(([spec, spareColumns, spareRows]) => ({
  spec,
  tree: fit(spec, leastSize(spec, 'width') + spareColumns, leastSize(spec, 'height') + spareRows),
}));

function expectTiled(node: LayoutNode): void {
  if ('pane' in node) return expect(Math.min(node.width, node.height)).toBeGreaterThanOrEqual(1);
  const [along, position, across, offset] =
    'horizontal' in node ? (['width', 'x', 'height', 'y'] as const) : (['height', 'y', 'width', 'x'] as const);
  let next = node[position];
  for (const child of childrenOf(node)) {
    expect([child[position], child[across], child[offset]]).toEqual([next, node[across], node[offset]]);
    next += child[along] + 1;
    expectTiled(child);
  }
  expect(next - 1).toBe(node[position] + node[along]);
}

describe('fitting a layout', () => {
  const widths = (spec: LayoutSpec, width: number): number[] =>
    leavesOf(fit(spec, width, 24)).map((leaf) => leaf.width);

  it('takes sizes as proportions', () => {
    expect(widths({ horizontal: [{ width: 3 }, { width: 1 }] }, 81)).toEqual([60, 20]);
  });

  it('gives a node without a size the average of its siblings', () => {
    expect(widths({ horizontal: [{}, {}, {}] }, 92)).toEqual([30, 30, 30]);
    expect(widths({ horizontal: [{ width: 1 }, {}, { width: 3 }] }, 62)).toEqual([10, 20, 30]);
  });

  it('leaves a cell for the smallest', () => {
    expect(widths({ horizontal: [{ width: 1e6 }, { width: 1 }, { width: 1 }] }, 20)).toEqual([16, 1, 1]);
  });

  it('survives proportions that rounding wipes out', () => {
    expect(widths({ horizontal: [{ width: 1e6 }, { width: 1e-300 }, { width: 1e-300 }] }, 20)).toEqual([16, 1, 1]);
  });

  it('tiles any box that is large enough, with the panes in order, in a form that tmux reads', () => {
    fc.assert(
      fc.property(fitted, ({ spec, tree }) => {
        expectTiled(tree);
        expect(leavesOf(tree).map(({ pane }) => pane)).toEqual([...leafSpecs(spec).keys()]);
        expect(parseLayout(formatLayout(tree)).tree).toEqual(tree);
      }),
    );
  });

  it('gives an exported tree back unchanged at its own size', () => {
    fc.assert(fc.property(fitted, ({ tree }) => void expect(fit(tree, tree.width, tree.height)).toEqual(tree)));
  });
});

describe('seating panes', () => {
  it('keeps a pane in the leaf that names it', () => {
    expect(seatPanes([{ pane: 7 }, { pane: 99 }, { pane: 3 }], [3, 7])).toEqual([7, undefined, 3]);
  });

  it('leaves the leaves with a command or a folder to new panes', () => {
    expect(seatPanes([{ command: 'top' }, { cwd: '/' }, {}], [4])).toEqual([undefined, undefined, 4]);
    expect(seatPanes([{ command: 'top' }, { cwd: '/' }], [4])).toEqual([undefined, 4]);
  });

  it('seats every pane exactly once', () => {
    const leaves = fc.array(fc.record({ pane: fc.nat(8), command: fc.string() }, { requiredKeys: [] }));
    fc.assert(
      fc.property(leaves, fc.uniqueArray(fc.nat(8)), (wanted, panes) => {
        const existing = panes.slice(0, wanted.length);
        const seated = seatPanes(wanted, existing).filter((pane) => pane !== undefined);
        expect(seated.sort()).toEqual(existing.sort());
      }),
    );
  });
});
