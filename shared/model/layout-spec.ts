import * as z from 'zod';

/** A layout tree as a person may write it: sizes are only proportions, and may be left out. */
export interface LayoutSpec {
  width?: number;
  height?: number;
  pane?: number;
  cwd?: string;
  command?: string;
  horizontal?: LayoutSpec[];
  vertical?: LayoutSpec[];
}

const MAX_CHILDREN = 256;
const size = z.number().positive().max(1_000_000).optional();

export const layoutSpecSchema: z.ZodType<LayoutSpec> = z.lazy(() => {
  const children = z.array(layoutSpecSchema).min(1).max(MAX_CHILDREN).optional();
  return z
    .strictObject({
      width: size,
      height: size,
      x: z.number().optional(),
      y: z.number().optional(),
      pane: z.int().nonnegative().optional(),
      cwd: z.string().min(1).max(4096).optional(),
      command: z.string().max(4000).optional(),
      horizontal: children,
      vertical: children,
    })
    .refine(
      ({ horizontal, vertical, pane, cwd, command }) =>
        [horizontal, vertical, pane ?? cwd ?? command].filter((part) => part !== undefined).length <= 1,
      'a node is either a leaf (pane, cwd, command), horizontal or vertical',
    );
});

export function leafSpecs(spec: LayoutSpec): LayoutSpec[] {
  return (spec.horizontal ?? spec.vertical)?.flatMap(leafSpecs) ?? [spec];
}
