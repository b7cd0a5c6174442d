import { childrenOf, leavesOf, type Box, type LayoutNode, type Leaf } from '../../../shared/model/layout';
import { readJsonLayout } from './layout-json';
import { parseId, ProtocolError } from './protocol';

export interface ParsedLayout {
  tree: LayoutNode;
  /** Front-most first. */
  floating: Leaf[];
}

const MAX_DEPTH = 256;

function checksum(body: string): string {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum = ((sum >> 1) + ((sum & 1) << 15) + body.charCodeAt(at)) & 0xffff;
  return sum.toString(16).padStart(4, '0');
}

class LayoutReader {
  private at = 0;

  constructor(private readonly text: string) {}

  read(): ParsedLayout {
    const tree = this.cell(0);
    const floating = this.skip('<') ? this.cells('>', 0).flatMap(leavesOf) : [];
    if (this.at < this.text.length) throw this.error();
    return { tree, floating };
  }

  private cell(depth: number): LayoutNode {
    const pattern = /(\d{1,6})x(\d{1,6}),(-?\d{1,6}),(-?\d{1,6})(?:,(\d+))?/y;
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (!match || depth > MAX_DEPTH) throw this.error();
    this.at = pattern.lastIndex;
    const box: Box = { width: Number(match[1]), height: Number(match[2]), x: Number(match[3]), y: Number(match[4]) };
    if (match[5] !== undefined) return { ...box, pane: parseId(match[5]) };
    if (this.skip('{')) return { ...box, horizontal: this.cells('}', depth) };
    if (this.skip('[')) return { ...box, vertical: this.cells(']', depth) };
    throw this.error();
  }

  private cells(closer: string, depth: number): LayoutNode[] {
    const cells = [this.cell(depth + 1)];
    while (this.skip(',')) cells.push(this.cell(depth + 1));
    if (!this.skip(closer)) throw this.error();
    return cells;
  }

  private skip(character: string): boolean {
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private error(): ProtocolError {
    return new ProtocolError(`a layout is malformed at character ${this.at + 6}`);
  }
}

function withoutPanes(node: LayoutNode, panes: Set<number>): LayoutNode | undefined {
  if ('pane' in node) return panes.has(node.pane) ? undefined : node;
  const children = childrenOf(node).flatMap((child) => withoutPanes(child, panes) ?? []);
  if (children.length < 2) return children[0];
  return 'horizontal' in node ? { ...node, horizontal: children } : { ...node, vertical: children };
}

function parseJsonLayout(text: string): ParsedLayout {
  const { tree, floatingIds } = readJsonLayout(text);
  const floating = floatingIds.flatMap((pane) => leavesOf(tree).filter((leaf) => leaf.pane === pane));
  const noTiles = { width: tree.width, height: tree.height, x: 0, y: 0, horizontal: [] };
  return { tree: withoutPanes(tree, new Set(floatingIds)) ?? noTiles, floating };
}

/** tmux lists floating panes inside the tree too. A zoomed window omits its own list of them, hence `knownFloating`. */
export function parseLayout(text: string, knownFloating: number[] = []): ParsedLayout {
  if (text.startsWith('{')) return parseJsonLayout(text);
  const body = text.slice(5);
  if (text.slice(0, 5) !== `${checksum(body)},`) throw new ProtocolError('a layout has the wrong checksum');
  const { tree, floating: listed } = new LayoutReader(body).read();
  const known = knownFloating.flatMap((pane) => leavesOf(tree).filter((leaf) => leaf.pane === pane));
  const floating = listed.length > 0 ? listed : known;
  if (floating.length === 0) return { tree, floating };
  return { tree: withoutPanes(tree, new Set(floating.map((leaf) => leaf.pane))) ?? tree, floating };
}

function formatCell(node: LayoutNode): string {
  const box = `${node.width}x${node.height},${node.x},${node.y}`;
  if ('pane' in node) return `${box},${node.pane}`;
  const children = childrenOf(node).map(formatCell).join(',');
  return 'horizontal' in node ? `${box}{${children}}` : `${box}[${children}]`;
}

/** The argument for `select-layout`. */
export function formatLayout(tree: LayoutNode): string {
  const body = formatCell(tree);
  return `${checksum(body)},${body}`;
}
