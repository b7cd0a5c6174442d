import * as z from 'zod';
import { layoutSpecSchema, type LayoutSpec } from './layout-spec';
import { targetSchema } from './target';

export const SAVED_SESSION_VERSION = 1;
export const MAX_SAVED_WINDOWS = 1000;

const text = z.string().max(1024);

const savedWindowSchema = z.strictObject({
  index: z.int().min(0).max(1_000_000).optional(),
  name: text.optional(),
  /** tmux made the name up from the running program, and goes on doing so. */
  automatic_name: z.boolean().optional(),
  active: z.boolean().optional(),
  zoomed: z.boolean().optional(),
  /** A position among the layout's leaves, as in `scrollback`. */
  active_pane: z.int().min(0).optional(),
  layout: layoutSpecSchema.default({}),
  scrollback: z.array(z.string()).optional(),
});

/** A copy of a session's shape, and equally a project file. docs/restore.md describes it. */
export const savedSessionSchema = z.strictObject({
  version: z
    .literal(SAVED_SESSION_VERSION, `expected the number ${SAVED_SESSION_VERSION}; a higher one needs a newer Mullion`)
    .default(SAVED_SESSION_VERSION),
  name: text.regex(/^\P{Cc}+$/u, 'expected a name').default('main'),
  windows: z.array(savedWindowSchema).min(1).max(MAX_SAVED_WINDOWS),
  /** Only in the copies that Mullion keeps. */
  origin: z
    .strictObject({
      target: targetSchema,
      server: text,
      session_id: z.int(),
      tmux_version: text,
      saved_at: z.iso.datetime(),
      /** `gone`: it is known to run no more. `declined`: and the user wants no offer. `ended`: on purpose, or restored since. */
      state: z.enum(['open', 'gone', 'declined', 'ended']),
    })
    .optional(),
});

export type SavedSession = z.infer<typeof savedSessionSchema>;
export type SavedTab = SavedSession['windows'][number];

/** What the page shows of a copy. */
export interface SavedSummary {
  id: string;
  host: string | null;
  name: string;
  savedAt: string;
  note: string;
  windows: { name: string; layout: LayoutSpec }[];
}
