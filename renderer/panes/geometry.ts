import { childrenOf, type Box, type LayoutNode } from '../../shared/model/layout';
import type { LayoutSpec } from '../../shared/model/layout-spec';

/** The border cell between two siblings of a split. */
export interface Seam extends Box {
  axis: 'width' | 'height';
  before: LayoutNode;
  after: LayoutNode;
}

export function seamsOf(node: LayoutNode): Seam[] {
  const children = childrenOf(node);
  const own = children.slice(1).map((after, index): Seam => {
    const before = children[index]!;
    return 'horizontal' in node
      ? { axis: 'width', before, after, x: after.x - 1, y: node.y, width: 1, height: node.height }
      : { axis: 'height', before, after, x: node.x, y: after.y - 1, width: node.width, height: 1 };
  });
  return [...own, ...children.flatMap(seamsOf)];
}

/** A pane that `resize-pane` can move this seam by: it only ever moves the nearest split along the axis. */
export function handleOf({ before, axis }: Seam): number | undefined {
  const runsAlong = (axis === 'width' ? 'horizontal' : 'vertical') in before;
  return [before, ...(runsAlong ? [] : childrenOf(before))].find((node) => 'pane' in node)?.pane;
}

export function withSeamMoved(node: LayoutNode, seam: Seam, cells: number): LayoutSpec {
  const change = node === seam.before ? cells : node === seam.after ? -cells : 0;
  const resized = { ...node, [seam.axis]: node[seam.axis] + change };
  if ('pane' in node) return resized;
  const children = childrenOf(node).map((child) => withSeamMoved(child, seam, cells));
  return { ...resized, ['horizontal' in node ? 'horizontal' : 'vertical']: children };
}
