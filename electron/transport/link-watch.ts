/** The tmux client at this end of the link. */
export interface Watched {
  stalledMs: number;
  /** Set once it has attached. */
  listing: unknown;
  queue: { waitingMs: number; submit(commands: string[][], done: (reply: { error?: string }) => void): void };
}

export interface LinkListener {
  /** The link may be dead, or it has spoken again. */
  doubt(isSilent: boolean): void;
  /** Nothing at all has arrived for too long. */
  silent(): void;
  /** The link works, but tmux has stopped answering commands. */
  hung(): void;
  roundTrip(milliseconds: number): void;
}

/** A ping goes out every two seconds, so silence means a dead link, or a hung client that needs the same cure. */
const SILENT_SECONDS = 8;
const SILENT_SECONDS_AFTER_WAKE = 3;
/** A command that waits this long with nothing arriving is worth telling the user about. */
const DOUBT_MS = 1500;
/** Heavy output may delay a reply on a slow link without anything being wrong. */
const HUNG_MS = { quiet: 5000, busy: 60_000 };
const BUSY_BYTES = 4096;
const PING_SECONDS = 2;
const ROUND_TRIP_SAMPLES = 3;

/** Watches one attachment for a dead link or a hung command queue, and measures the round trip. */
export class LinkWatch {
  private readonly timer = setInterval(() => this.tick(), 1000);
  private roundTrips: number[] = [];
  private bytesThisSecond = 0;
  private silentSeconds = 0;
  private seconds = 0;
  private isInDoubt = false;

  constructor(
    private readonly viewer: Watched,
    private readonly remote: boolean,
    private readonly listener: LinkListener,
  ) {}

  attached(): void {
    if (this.remote) this.ping();
  }

  received(byteCount: number): void {
    this.bytesThisSecond += byteCount;
    this.setDoubt(false);
  }

  woke(): void {
    this.silentSeconds = Math.max(this.silentSeconds, SILENT_SECONDS - SILENT_SECONDS_AFTER_WAKE);
  }

  stop(): void {
    clearInterval(this.timer);
    this.setDoubt(false);
  }

  private setDoubt(isInDoubt: boolean): void {
    if (isInDoubt === this.isInDoubt) return;
    this.isInDoubt = isInDoubt;
    this.listener.doubt(isInDoubt);
  }

  private tick(): void {
    const patience = this.bytesThisSecond > BUSY_BYTES ? HUNG_MS.busy : HUNG_MS.quiet;
    const linkIsAlive = !this.remote || this.bytesThisSecond > 0;
    this.silentSeconds = linkIsAlive ? 0 : this.silentSeconds + 1;
    this.bytesThisSecond = 0;
    this.setDoubt(!linkIsAlive && this.viewer.queue.waitingMs > DOUBT_MS);
    if (this.silentSeconds >= SILENT_SECONDS) this.listener.silent();
    else if (linkIsAlive && this.viewer.stalledMs > patience) this.listener.hung();
    else if (this.remote && this.viewer.listing && ++this.seconds % PING_SECONDS === 0) this.ping();
  }

  private ping(): void {
    const sentAt = performance.now();
    this.viewer.queue.submit([['display-message', '-p', 'ping']], ({ error }) => {
      if (error !== undefined) return;
      this.roundTrips = [...this.roundTrips, performance.now() - sentAt].slice(-ROUND_TRIP_SAMPLES);
      // The least of a few, since a reply that waited behind output says nothing about the link.
      this.listener.roundTrip(Math.round(Math.min(...this.roundTrips)));
    });
  }
}
