import type { Capture } from './capture';
import { CalmWatch } from './flood';

export interface SamplerHost {
  view(): 'none' | 'hidden' | 'visible';
  frameMs(): number;
  capture(done: (frame: Capture) => void): void;
  paint(frame: Capture): void;
  changed(): void;
  calmed(): void;
}

const CAPTURE_MS = { visible: 25, hidden: 250, none: 500 };
/** After a key, the pane is captured as fast as it can be for a while, so that Ctrl-C shows its effect. */
const EAGER_MS = 50;
/** While the user types in another pane, a flood is drawn this many times less often, to leave the window free. */
export const YIELD = { factor: 5, forMs: 500 };

/**
 * Follows a paused pane by captures of its screen, one at a time, so that a slow link gets fewer and builds no queue.
 * A capture costs far less than drawing it: one is drawn when a frame is due, or when the screen has come to rest.
 */
export class Sampler {
  private readonly watch = new CalmWatch();
  private timer: NodeJS.Timeout | undefined;
  private isUnpainted = false;
  private paintedAt = performance.now();
  private typedAt = { here: -Infinity, elsewhere: -Infinity };

  constructor(private readonly host: SamplerHost) {
    this.capture();
  }

  typed(here: boolean): void {
    const now = performance.now();
    this.typedAt[here ? 'here' : 'elsewhere'] = now;
    if (!here) return;
    // Drawing one more frame of the flood now would only hold up the one that answers the key.
    this.paintedAt = Math.max(this.paintedAt, now - this.host.frameMs() + EAGER_MS / 2);
    if (this.timer) this.capture();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private capture(): void {
    this.stop();
    const startedAt = performance.now();
    this.host.capture((frame) => {
      const now = performance.now();
      const { changed, calm } = this.watch.add(frame, now);
      const view = this.host.view();
      const frameMs = this.host.frameMs() * (now - this.typedAt.elsewhere < YIELD.forMs ? YIELD.factor : 1);
      this.isUnpainted ||= changed;
      if (changed) this.host.changed();
      if (this.isUnpainted && view !== 'none' && (!changed || now - this.paintedAt >= frameMs)) {
        this.isUnpainted = false;
        this.paintedAt = now;
        this.host.paint(frame);
      }
      if (calm) return this.host.calmed();
      const pauseMs = now - this.typedAt.here < EAGER_MS ? 0 : CAPTURE_MS[view] - (now - startedAt);
      this.timer = setTimeout(() => this.capture(), Math.max(0, pauseMs));
    });
  }
}
