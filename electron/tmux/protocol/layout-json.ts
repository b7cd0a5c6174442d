import * as z from 'zod';
import type { LayoutNode } from '../../../shared/model/layout';
import { encodeUtf8, errorMessage } from '../../../shared/text/text';
import { parseJson } from '../../json/reader';
import { parseId, ProtocolError } from './protocol';

/** Each level of cells is an object and an array. */
const MAX_JSON_DEPTH = 2 * 256 + 2;

const size = z.int().min(0).max(999_999);
const cellSchema = z.object({
  t: z.enum(['h', 'v', 'p']),
  w: size,
  h: size,
  x: z.int(),
  y: z.int(),
  I: z.string().optional(),
  z: z.int().optional(),
  c: z.array(z.unknown()).default([]),
});

/** Reads a layout of tmux 3.8. The tree holds the floating panes too; their ids come front-most first. */
export function readJsonLayout(text: string): { tree: LayoutNode; floatingIds: number[] } {
  const floats: { pane: number; depth: number }[] = [];
  function read(value: unknown): LayoutNode {
    const cell = cellSchema.parse(value);
    const box = { width: cell.w, height: cell.h, x: cell.x | 0, y: cell.y | 0 };
    if (cell.t === 'h') return { ...box, horizontal: cell.c.map(read) };
    if (cell.t === 'v') return { ...box, vertical: cell.c.map(read) };
    const pane = parseId(cell.I);
    if (cell.z !== undefined) floats.push({ pane, depth: cell.z });
    return { ...box, pane };
  }
  try {
    const document = parseJson(encodeUtf8(text), { maxDepth: MAX_JSON_DEPTH });
    const tree = read(z.object({ L: z.unknown() }).parse(document).L);
    return { tree, floatingIds: floats.sort((front, back) => front.depth - back.depth).map(({ pane }) => pane) };
  } catch (error) {
    throw new ProtocolError(`a layout is malformed: ${errorMessage(error).slice(0, 200)}`);
  }
}
