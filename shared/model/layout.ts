/** A rectangle of cells inside a window. */
export interface Box {
  width: number;
  height: number;
  x: number;
  y: number;
}

export interface Leaf extends Box {
  pane: number;
}

/** Key order is public: width, height, x, y, then the one key that says what the node is. */
export type LayoutNode = Leaf | (Box & { horizontal: LayoutNode[] }) | (Box & { vertical: LayoutNode[] });

export function childrenOf(node: LayoutNode): LayoutNode[] {
  if ('pane' in node) return [];
  return 'horizontal' in node ? node.horizontal : node.vertical;
}

export function leavesOf(node: LayoutNode): Leaf[] {
  return 'pane' in node ? [node] : childrenOf(node).flatMap(leavesOf);
}
