import * as z from 'zod';
import { GrowingWriter } from '../../shared/byte-writer';
import { DEFAULT_EVENTS, EVENT_NAMES, type Action, type EventName } from '../../shared/model/actions';
import { parseParams } from './errors';
import type { Encoding } from './messages';

const idSchema = z.int().nonnegative();

const paramsSchema = z.strictObject({
  connection: idSchema.optional(),
  events: z.array(z.enum(EVENT_NAMES)).optional(),
  panes: z.array(idSchema).optional(),
  encoding: z.enum(['json', 'binary']).default('json'),
});

export interface SubscriptionFilter {
  connection?: number;
  panes?: number[];
  /** Whether `pane_output` is among the events. */
  output: boolean;
}

/** A pane's output starts with a snapshot. An opening is one that those who already follow the pane do not need. */
export type OutputRole = 'stream' | 'snapshot' | 'opening';

/** Which events one client gets. */
export class Subscription {
  readonly encoding: Encoding;
  readonly filter: SubscriptionFilter;
  /** Encoded events that wait for the reply to `subscribe`; undefined once that is written. */
  held: GrowingWriter | undefined = new GrowingWriter();

  private readonly events: ReadonlySet<EventName>;
  private readonly panes: ReadonlySet<number> | undefined;
  /** By connection, the panes whose snapshot this client has had. Output before one would make no sense. */
  private readonly startedPanes = new Map<number, Set<number>>();

  /** Throws InvalidParams. */
  constructor(params: unknown) {
    const { connection, events, panes, encoding } = parseParams(paramsSchema, params);
    this.encoding = encoding;
    this.events = new Set(events ?? DEFAULT_EVENTS);
    this.panes = panes && new Set(panes);
    this.filter = { connection, panes, output: this.events.has('pane_output') };
  }

  wantsOutput(connection: number, pane: number): boolean {
    return this.filter.output && this.follows(connection) && (this.panes?.has(pane) ?? true);
  }

  /** Takes note of an action, and says whether to send it. */
  admit(connection: number, action: Action, role: OutputRole): boolean {
    if (action.event === 'exit') this.startedPanes.delete(connection);
    if (action.event !== 'pane_output') return this.follows(connection) && this.events.has(action.event);
    if (!this.wantsOutput(connection, action.id)) return false;
    const started = this.startedPanes.get(connection) ?? new Set<number>();
    if (started.has(action.id)) return role !== 'opening';
    if (role !== 'stream') this.startedPanes.set(connection, started.add(action.id));
    return role !== 'stream';
  }

  private follows(connection: number): boolean {
    return this.filter.connection === undefined || this.filter.connection === connection;
  }
}
