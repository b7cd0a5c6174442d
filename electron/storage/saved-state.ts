import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import * as z from 'zod';
import { targetSchema } from '../../shared/model/target';
import { errorMessage } from '../../shared/text/text';
import { writeFileAtomically } from './files/atomic';
import { decodeTextFile } from './files/text-file';
import { log } from './log';

const VERSION = 1;
const SAVE_DELAY_MS = 200;

const boundsSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
});

const savedWindowSchema = z.object({
  bounds: boundsSchema.optional(),
  shows: z.array(
    z.object({
      /** A position in `connections`. */
      connection: z.int(),
      /** On another server the ids mean nothing, and the tabs are found by their indexes. */
      server: z.string().optional(),
      tabs: z.array(z.object({ id: z.int(), index: z.int() })),
    }),
  ),
});

export type Bounds = z.infer<typeof boundsSchema>;
export type SavedWindow = z.infer<typeof savedWindowSchema>;

const stateSchema = z.object({
  version: z.literal(VERSION),
  /** The first window. */
  window: boundsSchema.optional(),
  /** Only when there are several. */
  windows: z.array(savedWindowSchema).optional(),
  sidebar: z.object({ isOpen: z.boolean(), width: z.number() }).optional(),
  connections: z.array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('tmux'), target: targetSchema }),
      z.object({ kind: z.literal('shell'), command: z.array(z.string()) }),
    ]),
  ),
  recent: z.array(targetSchema),
});

export type State = z.infer<typeof stateSchema>;

/** What the app remembers between runs: its windows, its connections and the recent ones. Never a secret. */
export class SavedState {
  value: State = { version: VERSION, connections: [], recent: [] };
  /** Why the file could not be used, if so. */
  readonly problem: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private mayWrite = true;

  constructor(private readonly file: string) {
    try {
      if (existsSync(file)) this.value = stateSchema.parse(JSON.parse(decodeTextFile(readFileSync(file))));
    } catch {
      this.problem = `${file} is damaged or comes from a newer Mullion, so nothing was restored. ${this.setAside()}`;
    }
  }

  update(change: Partial<Omit<State, 'version'>>): void {
    const value = { ...this.value, ...change };
    if (JSON.stringify(value) === JSON.stringify(this.value)) return;
    this.value = value;
    this.timer ??= setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  flush(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      if (this.mayWrite) writeFileAtomically(this.file, `${JSON.stringify(this.value, null, 2)}\n`);
    } catch (error) {
      log('warn', `could not save the state: ${errorMessage(error)}`);
    }
  }

  private setAside(): string {
    const copy = `${this.file}.unreadable`;
    try {
      copyFileSync(this.file, copy);
      return `A copy is at ${copy}.`;
    } catch {
      this.mayWrite = false;
      return 'It is left as it is.';
    }
  }
}
