import type { WindowState } from '../../../shared/model/actions';
import { childrenOf, leavesOf, type Box, type LayoutNode } from '../../../shared/model/layout';
import { leafSpecs, type LayoutSpec } from '../../../shared/model/layout-spec';
import type { SessionView } from '../../../shared/model/session';
import { literalFormat } from '../../../shared/text/tmux-text';
import { formatLayout } from '../protocol/layout-string';
import { parseId } from '../protocol/protocol';
import type { CommandQueue } from '../protocol/queue';
import { freeText, type Command } from '../protocol/quote';

export class LayoutRefused extends Error {}

type Axis = 'width' | 'height';

/** The fewest cells that hold a plan along an axis: one a pane, and one for each border. */
export function leastSize(spec: LayoutSpec, axis: Axis): number {
  const sizes = (spec.horizontal ?? spec.vertical)?.map((child) => leastSize(child, axis));
  if (!sizes) return 1;
  const runsAlong = (spec.horizontal !== undefined) === (axis === 'width');
  return runsAlong ? sizes.reduce((sum, size) => sum + size + 1, -1) : Math.max(...sizes);
}

function shareOut(children: LayoutSpec[], axis: Axis, total: number): number[] {
  const given = children.flatMap((child) => child[axis] ?? []);
  const usual = given.length > 0 ? given.reduce((sum, size) => sum + size) / given.length : 1;
  const weights = children.map((child) => child[axis] ?? usual);
  let leastLeft = children.reduce((sum, child) => sum + leastSize(child, axis), 0);
  let cellsLeft = total - (children.length - 1);
  return children.map((child, index) => {
    // Summed anew, because subtracting would leave rounding errors, and the last child must get all that is left.
    const share = weights[index]! / weights.slice(index).reduce((sum, weight) => sum + weight);
    const least = leastSize(child, axis);
    leastLeft -= least;
    const size = Math.min(Math.max(Math.round(cellsLeft * share), least), cellsLeft - leastLeft);
    cellsLeft -= size;
    return size;
  });
}

/** Scales a plan to a box. Leaves take their panes from `panes`, in order. */
export function fitSpec(spec: LayoutSpec, box: Box, panes: number[]): LayoutNode {
  const children = spec.horizontal ?? spec.vertical;
  if (!children) return { ...box, pane: panes.shift()! };
  if (children.length === 1) return fitSpec(children[0]!, box, panes);
  const [axis, position] = spec.horizontal ? (['width', 'x'] as const) : (['height', 'y'] as const);
  let next = box[position];
  const nodes = shareOut(children, axis, box[axis]).map((size, index) => {
    const node = fitSpec(children[index]!, { ...box, [axis]: size, [position]: next }, panes);
    next += size + 1;
    return node;
  });
  return spec.horizontal ? { ...box, horizontal: nodes } : { ...box, vertical: nodes };
}

/** Gives each existing pane a leaf: its own if one names it, else the first that asks least of a new pane. */
export function seatPanes(leaves: LayoutSpec[], existing: number[]): (number | undefined)[] {
  const unseated = new Set(existing);
  const seats = leaves.map((leaf) => (leaf.pane !== undefined && unseated.delete(leaf.pane) ? leaf.pane : undefined));
  const cost = (index: number): number => (leaves[index]!.command ? 2 : leaves[index]!.cwd ? 1 : 0);
  const free = [...seats.keys()].filter((index) => seats[index] === undefined).sort((a, b) => cost(a) - cost(b));
  [...unseated].forEach((pane, rank) => (seats[free[rank]!] = pane));
  return seats;
}

async function createPane(queue: CommandQueue, window: number, { cwd, command }: LayoutSpec): Promise<number> {
  const sizes = await queue.run([['list-panes', '-t', `@${window}`, '-F', '#{pane_id} #{pane_width} #{pane_height}']]);
  const [roomiest = '', width, height] = sizes
    .map((line) => line.split(' '))
    .reduce((best, pane) => (Number(pane[1]) * Number(pane[2]) > Number(best[1]) * Number(best[2]) ? pane : best));
  const folder = cwd === undefined ? '#{pane_current_path}' : literalFormat(cwd).replace(/^~(?=\/|$)/, '#{HOME}');
  const direction = Number(width) > Number(height) ? '-h' : '-v';
  const [created] = await queue.run([
    ['split-window', '-d', direction, '-t', roomiest, '-c', folder, '-P', '-F', '#{pane_id}'],
  ]);
  // Typed into a shell, so that the pane and the layout outlive the command.
  if (command) await queue.run([['send-keys', '-t', created!, '-l', '--', `${command}\r`]]);
  return parseId(created);
}

/** Arranges a window's panes to a plan, creating those that are missing. Resolves to the new ones. */
export async function applyLayout(
  queue: CommandQueue,
  { windows, details }: SessionView,
  windowId: number,
  spec: LayoutSpec,
): Promise<number[]> {
  const window = windows.find(({ id }) => id === windowId);
  if (!window) throw new LayoutRefused('The window has closed');
  const leaves = leafSpecs(spec);
  const existing = leavesOf(window.layout).map((leaf) => leaf.pane);
  const [leastWidth, leastHeight] = [leastSize(spec, 'width'), leastSize(spec, 'height')];
  if (window.floating.length > 0) throw new LayoutRefused('tmux cannot apply a layout to a window with floating panes');
  if (details.broadcasting.includes(windowId) && leaves.some((leaf) => leaf.command)) {
    throw new LayoutRefused("The window broadcasts what is typed, so a leaf's command would run in every pane");
  }
  if (leaves.length < existing.length) {
    throw new LayoutRefused(
      `The layout has too few leaves: ${leaves.length} for the window's ${existing.length} panes, and applying never kills a pane`,
    );
  }
  if (leastWidth > window.width || leastHeight > window.height) {
    throw new LayoutRefused(
      `The layout needs ${leastWidth}×${leastHeight} cells; the window has ${window.width}×${window.height}`,
    );
  }

  const panes: number[] = [];
  for (const [index, seated] of seatPanes(leaves, existing).entries()) {
    panes.push(seated ?? (await createPane(queue, window.id, leaves[index]!)));
  }
  // select-layout ignores the ids in a layout, and fills its cells in the window's own order of panes.
  const order = (await queue.run([['list-panes', '-t', `@${window.id}`, '-F', '#{pane_id}']])).map(parseId);
  const commands: Command[] = [];
  panes.forEach((pane, index) => {
    if (order[index] === pane) return;
    commands.push(['swap-pane', '-d', '-s', `%${pane}`, '-t', `%${order[index]}`]);
    order[order.indexOf(pane)] = order[index]!;
    order[index] = pane;
  });
  const tree = fitSpec(spec, { width: window.width, height: window.height, x: 0, y: 0 }, [...panes]);
  commands.push(
    ['select-layout', '-t', `@${window.id}`, formatLayout(tree)],
    ['select-pane', '-t', `%${window.active_pane}`],
  );
  await queue.run(commands);
  return panes.filter((pane) => !existing.includes(pane));
}

/** A window's tree with each pane's current folder, to be saved and applied elsewhere. */
export async function specOf(queue: CommandQueue, window: WindowState): Promise<LayoutSpec> {
  const lines = await queue.run([
    ['list-panes', '-t', `@${window.id}`, '-F', `#{pane_id}\t${freeText('pane_current_path')}`],
  ]);
  const folders = new Map(lines.map((line) => line.split('\t')).map(([pane, cwd]) => [parseId(pane), cwd]));
  const withFolders = (node: LayoutNode): LayoutSpec => {
    if ('pane' in node) return { ...node, cwd: folders.get(node.pane) || undefined };
    return { ...node, ['horizontal' in node ? 'horizontal' : 'vertical']: childrenOf(node).map(withFolders) };
  };
  return withFolders(window.layout);
}
