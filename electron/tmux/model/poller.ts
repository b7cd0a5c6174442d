import { GRID_FORMAT } from '../mirror/capture';
import { Fields } from '../protocol/fields';
import { PLACE_FORMAT } from './listing';
import { parseId } from '../protocol/protocol';
import type { CommandQueue } from '../protocol/queue';
import type { Command } from '../protocol/quote';

export interface PollListener {
  /** To compare with a listing's `places`: swaps, rotations, titles and deaths come without a notification. */
  places(places: string): void;
  /** To compare with a capture's: cleared history, a reset and a respawn come without output. */
  grid(pane: number, grid: string): void;
}

interface Watch {
  format: string;
  onChange: () => void;
  value?: string;
}

const PANE = new Fields({ id: '#{pane_id}', grid: GRID_FORMAT, place: PLACE_FORMAT });

/** A session with very many panes is asked less often, so that the cost stays the same. */
const PAUSE_MS = { least: 1000, resting: 2000, perPane: 10 };
/** Polls in a row with no output or notification between them. */
const POLLS_UNTIL_REST = 20;

/**
 * Asks once a second for what tmux changes without a word. tmux has subscriptions for this, but before 3.7 the whole
 * server crashes if their timer fires while the client is between losing its session and exiting.
 */
export class Poller {
  private readonly watches: Watch[] = [];
  private timer: NodeJS.Timeout | undefined;
  private quietPolls = 0;

  constructor(
    private readonly queue: CommandQueue,
    private readonly listener: PollListener,
  ) {}

  /** Nothing has happened in the session for a while, so all who ask it things may do so less often. */
  get isResting(): boolean {
    return this.quietPolls >= POLLS_UNTIL_REST;
  }

  stir(): void {
    this.quietPolls = 0;
  }

  /** Calls `onChange` whenever the format's value differs from the time before, starting from its value now. */
  watch(format: string, onChange: () => void): void {
    const watch: Watch = { format, onChange };
    this.watches.push(watch);
    this.queue.submit([['display-message', '-p', format]], ({ blocks }) => (watch.value = blocks[0]?.[0]));
  }

  start(paneCount = 0): void {
    const leastMs = this.isResting ? PAUSE_MS.resting : PAUSE_MS.least;
    this.timer = setTimeout(() => this.poll(), Math.max(leastMs, paneCount * PAUSE_MS.perPane));
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private poll(): void {
    const watched = this.watches.map(({ format }): Command => ['display-message', '-p', format]);
    this.queue.submit([['list-panes', '-s', '-F', PANE.format], ...watched], ({ blocks: [panes = [], ...values] }) => {
      if (this.queue.isClosed) return;
      this.quietPolls++;
      this.start(panes.length);
      const rows = panes.map((line) => PANE.parse(line));
      this.listener.places(rows.map(({ place }) => place).join());
      for (const { id, grid } of rows) this.listener.grid(parseId(id), grid);
      values.forEach(([value], index) => {
        const watch = this.watches[index]!;
        if (watch.value === value) return;
        watch.value = value;
        watch.onChange();
      });
    });
  }
}
