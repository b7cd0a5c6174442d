import * as z from 'zod';

const id = z.int().nonnegative();
const name = z.string().max(4096);
const side = z.enum(['left', 'right', 'up', 'down']);
const pane = { pane: id };
/** `index` tells the tabs of a window apart that is linked into the session twice. */
const tab = { window: id, index: id.optional() };

const operation = <Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  shape: Shape,
): z.ZodObject<{ kind: z.ZodLiteral<Kind> } & Shape> => z.object({ kind: z.literal(kind), ...shape });

/** What a page may ask a backend to do. Each backend says which of these it can. */
export const operationSchema = z.discriminatedUnion('kind', [
  operation('split', { ...pane, side: z.enum(['right', 'down']) }),
  operation('selectPane', pane),
  operation('selectNeighbor', { ...pane, side }),
  operation('moveDivider', { ...pane, side, cells: id }),
  operation('sizePane', { ...pane, axis: z.enum(['width', 'height']), cells: z.int() }),
  operation('swapPane', { ...pane, with: z.enum(['previous', 'next']) }),
  operation('movePane', { ...pane, beside: id, side }),
  ...[operation('zoom', pane), operation('evenOut', pane), operation('breakOut', pane), operation('broadcast', pane)],
  ...[
    operation('respawn', pane),
    operation('leaveMode', pane),
    operation('clearHistory', pane),
    operation('closePane', pane),
  ],
  operation('newTab', { session: id.optional() }),
  operation('selectTab', tab),
  operation('renameTab', { ...tab, name }),
  /** The first index trades places with each of the others in turn. */
  operation('reorderTab', { indexes: z.array(id).min(2) }),
  operation('closeTab', { ...tab, onlyUnlink: z.boolean() }),
  operation('switchSession', { session: id }),
  operation('renameSession', { session: id.optional(), name }),
  operation('killSession', { session: id.optional() }),
  operation('setBuffer', { text: z.string() }),
]);

export type Operation = z.infer<typeof operationSchema>;
export type OperationKind = Operation['kind'];
export type Side = z.infer<typeof side>;

/** Where else a tab's window is. */
export interface TabSharing {
  /** Whether the window can leave this session and stay in another place. */
  canUnlink: boolean;
  otherSessions: string[];
}
