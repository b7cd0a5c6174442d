interface Output {
  data: Uint8Array | string;
  /** A paint goes in one piece, so that half of it is never drawn. */
  kind: 'stream' | 'frame' | 'whole';
  /** Hears of each part once it is parsed or discarded. */
  done?: (length: number) => void;
}

/** xterm.js cannot be interrupted within one write. This much takes it a millisecond or two. */
const SLICE_BYTES = 32 * 1024;

/** The feeds that have more to write, in the order of their turns. */
const waiting = new Set<Feed>();
let backgroundWrites = 0;
let turnIsDue = false;
const turns = new MessageChannel();

/** Between turns the page handles keys and draws. A timer would be slowed down to 4 ms a turn. */
function nextTurnSoon(): void {
  if (turnIsDue || waiting.size === 0) return;
  turnIsDue = true;
  turns.port1.onmessage ??= () => {
    turnIsDue = false;
    for (const feed of [...waiting]) feed.takeTurn();
  };
  turns.port2.postMessage(null);
}

/**
 * What one terminal has yet to parse. It is kept here and not in xterm.js, so that panes can take turns, output that a
 * frame has made obsolete can be dropped, and a resize stays in step with the output.
 */
export class Feed {
  private items: (Output | (() => void))[] = [];
  private isBusy = false;

  /** @param goesFirst Whether it need not wait for the other terminals. */
  constructor(
    private readonly xterm: { write(data: Uint8Array | string, parsed: () => void): void },
    private readonly goesFirst: () => boolean,
  ) {}

  write(data: Output['data'], kind: Output['kind'] = 'stream', done?: Output['done']): void {
    if (kind === 'frame') this.discardObsolete();
    this.add({ data, kind, done });
  }

  /** Runs a step once all output so far is parsed, and before any later output is. */
  after(step: () => void): void {
    this.add(step);
  }

  parsed(): Promise<void> {
    return new Promise((resolve) => this.after(resolve));
  }

  takeTurn(): void {
    const isBackground = !this.goesFirst();
    if (this.isBusy || (isBackground && backgroundWrites > 0)) return;
    waiting.delete(this);
    this.isBusy = true;
    const output = this.runSteps();
    if (!output) return void (this.isBusy = false);
    const { data, kind, done } = output;
    const isSliced = kind === 'stream' && typeof data !== 'string' && data.length > SLICE_BYTES;
    if (isSliced) output.data = data.subarray(SLICE_BYTES);
    else this.items.shift();
    const slice = isSliced ? data.subarray(0, SLICE_BYTES) : data;
    backgroundWrites += Number(isBackground);
    this.xterm.write(slice, () => {
      backgroundWrites -= Number(isBackground);
      done?.(slice.length);
      // xterm.js parses a write again if it is resized from within that write's callback.
      queueMicrotask(() => {
        this.runSteps();
        this.isBusy = false;
        if (this.items.length > 0) waiting.add(this);
        nextTurnSoon();
      });
    });
  }

  private add(item: Output | (() => void)): void {
    this.items.push(item);
    if (this.isBusy) return;
    waiting.add(this);
    queueMicrotask(() => this.takeTurn());
  }

  /** Returns the output that is next. */
  private runSteps(): Output | undefined {
    for (let item = this.items[0]; item; item = this.items[0]) {
      if (typeof item !== 'function') return item;
      this.items.shift();
      try {
        item();
      } catch (error) {
        reportError(error);
      }
    }
    return undefined;
  }

  private discardObsolete(): void {
    this.items = this.items.filter((item) => {
      if (typeof item === 'function' || item.kind === 'whole') return true;
      item.done?.(item.data.length);
      return false;
    });
  }
}
