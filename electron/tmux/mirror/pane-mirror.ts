import type { Paint, PaneSignal } from '../../../shared/model/session';
import type { CommandQueue } from '../protocol/queue';
import type { Command } from '../protocol/quote';
import { AuditSchedule } from './audit-schedule';
import { captureCommands, describePaint, gridOf, parseCapture, type Capture } from './capture';
import { BurstMeter } from './flood';
import { OutputFilter } from './output-filter';
import { paintCapture } from './painter';
import { Sampler, YIELD } from './sampler';

export interface PaneOutput {
  /** As the program wrote it, or a paint. */
  raw: Buffer;
  /** The same, adjusted for xterm.js. */
  display: Buffer;
  paint?: Paint;
  /** On a snapshot: no output was skipped before it, so whoever follows the stream does not need it. */
  gapless?: boolean;
}

export interface MirrorHost {
  queue: CommandQueue;
  remote: boolean;
  scrollback(): number;
  /** How often the window can afford to draw a flood. */
  frameMs(): number;
  /** Whether the window has a terminal for the pane, and whether that is on screen. */
  viewOf(pane: number): 'none' | 'hidden' | 'visible';
  /** Whether someone needs every byte. */
  isLossless(pane: number): boolean;
  output(pane: number, output: PaneOutput): void;
  /** Takes back the output that has not left for the window yet, and returns its size. */
  discardPending(pane: number): number;
  signal(pane: number, signal: PaneSignal): void;
}

/**
 *   idle ──→ pausing ──→ capturing ──→ streaming      a snapshot
 *   idle, streaming ──→ sampling                      a flood: paused, with frames instead of output
 *   sampling ──→ pausing, or idle if nobody looks     calm again
 */
type Phase = 'idle' | 'pausing' | 'capturing' | 'streaming' | 'sampling' | 'disposed';

/** tmux resizes a pty at most every 250 ms, and the program redraws after that. */
const RESIZE_SETTLE_MS = 350;
/** tmux cannot say whether a program still wants these, and one that does not would get them as typing. */
const STOP_FOCUS_REPORTS = Buffer.from('\x1b[?1004l');
const ACTIVITY_MS = 500;
const MAX_UNPARSED_BYTES = 8 * 1024 * 1024;

function countLines(bytes: Buffer): number {
  let lines = 0;
  for (let at = bytes.indexOf(0x0a); at >= 0; at = bytes.indexOf(0x0a, at + 1)) lines++;
  return lines;
}

/** Keeps one pane's terminal equal to tmux's copy: by streaming where it can, by snapshots where it must. */
export class PaneMirror {
  historyLimit = 0;
  private phase: Phase = 'idle';
  /** Grows with each change of phase, to disown the replies that the last one still awaits. */
  private epoch = 0;
  private readonly filter = new OutputFilter('tmux', (signal) => this.host.signal(this.id, signal));
  private readonly burst = new BurstMeter();
  private readonly audits = new AuditSchedule(() => this.audit());
  private held: Buffer[] = [];
  private waiting: (() => void)[] = [];
  private resizeTimer: NodeJS.Timeout | undefined;
  private frameTimer: NodeJS.Timeout | undefined;
  private sampler: Sampler | undefined;
  private capturedGrid = '';
  private chunksSeen = 0;
  private unparsedBytes = 0;
  /** The terminal may be wrong in ways that an audit cannot see. */
  private isStale = false;
  /** tmux reflows the history that the alternate screen hid only once that is left. */
  private mayReflowLater = false;
  private hasMissedOutput = true;
  private lastActivityAt = -Infinity;
  private typedElsewhereAt = -Infinity;

  constructor(
    private readonly id: number,
    private readonly host: MirrorHost,
  ) {}

  receive(bytes: Buffer): void {
    this.chunksSeen++;
    this.noteActivity();
    if (this.phase === 'capturing') this.held.push(bytes);
    else this.forward(bytes);
  }

  /** Draws the pane anew from tmux's copy. */
  snapshot(): void {
    if (this.phase === 'disposed' || !this.isWanted()) return this.release();
    if (this.phase === 'pausing' || this.phase === 'capturing') return;
    // A pause would cost a picture that is on its way, and programs send theirs again after each resize.
    if (this.phase === 'streaming' && (this.host.isLossless(this.id) || this.filter.hasSentPicture))
      return this.snapshotWithoutPause();

    // Output can overtake a reply. Only once the pause is confirmed is all that arrives known to follow the capture.
    const isFirstLook = this.phase === 'idle' && this.host.viewOf(this.id) === 'visible';
    const epoch = this.enter('pausing');
    // A long history takes a while to capture, carry and parse. The screen need not wait for it.
    if (isFirstLook) this.capture('frame', 0, [], (frame) => frame && this.emitPaint('frame', frame));
    this.host.queue.submit([this.flow('pause')], () => {
      if (epoch !== this.epoch) return;
      this.enter('capturing');
      this.capture('snapshot', this.host.scrollback(), [this.flow('continue')], (capture) => {
        this.enter('streaming');
        this.burst.reset();
        if (capture) this.emitSnapshot(capture, false);
        else this.host.queue.submit([this.flow('continue')]);
        for (const bytes of this.held.splice(0)) this.forward(bytes);
        this.release();
      });
    });
  }

  /** Resolves once a snapshot taken from now on has gone out. */
  freshSnapshot(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.snapshot();
    });
  }

  /** Call when the pane gains or loses a terminal or a subscriber. */
  demandChanged(gainedTerminal: boolean): void {
    if (gainedTerminal) this.unparsedBytes = 0;
    const mustStream = this.phase === 'idle' || (this.phase === 'sampling' && this.host.isLossless(this.id));
    if (this.isWanted() && (gainedTerminal || mustStream)) this.snapshot();
    else if (!this.isWanted() && this.phase === 'streaming') this.enter('idle');
  }

  /** tmux and xterm.js reflow differently, so a resize ends with a snapshot. */
  resized(): void {
    if (!this.isWanted()) return;
    clearTimeout(this.resizeTimer);
    this.resizeTimer = setTimeout(() => {
      this.resizeTimer = undefined;
      if (this.phase === 'streaming') this.snapshot();
    }, RESIZE_SETTLE_MS);
  }

  pausedByTmux(): void {
    if (this.phase !== 'streaming' && this.phase !== 'idle') return;
    this.sample();
    if (this.host.isLossless(this.id)) this.snapshot();
  }

  /** A key has gone to this pane, or to another. */
  typed(pane: number): void {
    this.typedElsewhereAt = pane === this.id ? -Infinity : performance.now();
    this.sampler?.typed(pane === this.id);
  }

  parsed(byteCount: number): void {
    this.unparsedBytes = Math.max(0, this.unparsedBytes - byteCount);
  }

  /** Once the pane is quiet, has the window compare its terminal with a fresh capture. */
  auditSoon(): void {
    if (this.phase === 'streaming' && this.host.viewOf(this.id) !== 'none') this.audits.postpone();
  }

  polled(grid: string): void {
    if (grid !== this.capturedGrid && !this.audits.isPending) this.auditSoon();
  }

  audited(matched: boolean): void {
    this.audits.judged(matched);
    if (!matched && this.phase === 'streaming') this.snapshot();
  }

  dispose(): void {
    this.enter('disposed');
    clearTimeout(this.resizeTimer);
    this.release();
  }

  private forward(raw: Buffer): void {
    const wasInString = this.filter.inString;
    const display = this.filter.push(raw);
    if (this.phase !== 'streaming' && this.phase !== 'idle') return;
    const isLossless = this.host.isLossless(this.id);
    const watchesRate = !isLossless || (!this.frameTimer && this.isUserTypingElsewhere());
    const lines = !watchesRate && this.audits.isAtMostDepth ? 0 : countLines(raw);
    const isFlooding = watchesRate && !wasInString && this.floods(this.filter.hasSentPicture ? display : raw, lines);
    const isBehind =
      this.frameTimer !== undefined || this.unparsedBytes > MAX_UNPARSED_BYTES || (isLossless && isFlooding);
    if (this.phase === 'streaming') {
      // A subscriber still gets every byte when the window cannot keep up; the window gets frames, then a snapshot.
      this.isStale ||= isBehind;
      if (isBehind && isLossless && !this.frameTimer) this.showFrames();
      this.audits.printed(lines, raw.length);
      this.emit({ raw, display: isBehind ? display.subarray(0, 0) : display });
      this.auditSoon();
    }
    if (!isLossless && !wasInString && (isFlooding || isBehind)) this.sample();
  }

  private floods(bytes: Buffer, lines: number): boolean {
    const limits = { scrollback: this.host.scrollback(), historyLimit: this.historyLimit, remote: this.host.remote };
    return this.burst.add(bytes.length, lines, performance.now(), limits);
  }

  private isUserTypingElsewhere(): boolean {
    return performance.now() - this.typedElsewhereAt < YIELD.forMs;
  }

  /** Frames without a pause, which would cost a subscriber bytes. They end with the next snapshot. */
  private showFrames(): void {
    this.parsed(this.host.discardPending(this.id));
    const timer = setTimeout(
      () => {
        this.capture('frame', 0, [], (frame) => {
          if (this.frameTimer !== timer) return;
          if (frame) this.emitPaint('frame', frame);
          this.showFrames();
        });
      },
      this.host.frameMs() * (this.isUserTypingElsewhere() ? YIELD.factor : 1),
    );
    this.frameTimer = timer;
  }

  private stopFrames(): void {
    clearTimeout(this.frameTimer);
    this.frameTimer = undefined;
  }

  private snapshotWithoutPause(): void {
    const chunksBefore = this.chunksSeen;
    this.capture('snapshot', this.host.scrollback(), [], (capture) => {
      if (capture) this.emitSnapshot(capture, true);
      // Output that came meanwhile may belong before or after the capture.
      this.isStale = this.chunksSeen !== chunksBefore;
      if (this.isStale) this.auditSoon();
      this.release();
    });
  }

  private sample(): void {
    this.enter('sampling');
    this.hasMissedOutput = true;
    // The frames and the snapshot to come make it obsolete.
    this.parsed(this.host.discardPending(this.id));
    this.host.queue.submit([this.flow('pause')]);
    this.sampler = new Sampler({
      view: () => this.host.viewOf(this.id),
      frameMs: () => this.host.frameMs(),
      capture: (done) => this.capture('frame', 0, [], (frame) => frame && done(frame)),
      paint: (frame) => this.unparsedBytes <= MAX_UNPARSED_BYTES && this.emitPaint('frame', frame),
      changed: () => this.noteActivity(),
      calmed: () => this.endSampling(),
    });
  }

  private endSampling(): void {
    if (this.isWanted()) return this.snapshot();
    this.enter('idle');
    this.burst.reset();
    this.filter.reset();
    this.host.queue.submit([this.flow('continue')]);
  }

  private audit(): void {
    if (this.resizeTimer) return;
    if (this.isStale) return this.snapshot();
    const chunksBefore = this.chunksSeen;
    this.capture('audit', this.audits.historyRows(this.host.remote, this.host.scrollback()), [], (capture) => {
      if (!capture || this.chunksSeen !== chunksBefore) return;
      if (this.mayReflowLater && capture.state.alternate_on === '0') return this.snapshot();
      this.audits.covered();
      this.emitPaint('audit', capture);
    });
  }

  private capture(kind: Paint['kind'], rows: number, then: Command[], done: (capture?: Capture) => void): void {
    const { epoch } = this;
    this.host.queue.submit(
      [...captureCommands(this.id, kind, rows), ...then],
      ({ blocks, error }) => {
        if (epoch !== this.epoch) return;
        const capture = error === undefined ? parseCapture(blocks) : undefined;
        if (capture) this.capturedGrid = gridOf(capture.state);
        done(capture);
      },
      'untrusted',
    );
  }

  private emitSnapshot(capture: Capture, gapless: boolean): void {
    const paint = describePaint('snapshot', capture.state);
    const picture = paintCapture(capture, paint);
    this.stopFrames();
    this.isStale = false;
    this.mayReflowLater = capture.state.alternate_on === '1';
    this.audits.covered();
    this.filter.reset();
    const raw = Buffer.concat([picture, capture.unfinished]);
    const modes = this.hasMissedOutput ? [STOP_FOCUS_REPORTS] : [];
    this.hasMissedOutput = false;
    const display = Buffer.concat([picture, ...modes, this.filter.push(capture.unfinished)]);
    this.emit({ raw, display, paint, gapless });
  }

  private emitPaint(kind: Paint['kind'], capture: Capture): void {
    const paint = describePaint(kind, capture.state);
    const picture = paintCapture(capture, paint);
    this.emit({ raw: picture, display: picture, paint });
  }

  private emit(output: PaneOutput): void {
    if (this.host.viewOf(this.id) !== 'none') this.unparsedBytes += output.display.length;
    this.host.output(this.id, output);
  }

  private noteActivity(): void {
    const now = performance.now();
    if (now - this.lastActivityAt < ACTIVITY_MS || this.resizeTimer || this.host.viewOf(this.id) === 'visible') return;
    this.lastActivityAt = now;
    this.host.signal(this.id, { kind: 'activity' });
  }

  private isWanted(): boolean {
    return this.host.viewOf(this.id) !== 'none' || this.host.isLossless(this.id);
  }

  private flow(state: 'pause' | 'continue'): Command {
    return ['refresh-client', '-A', `%${this.id}:${state}`];
  }

  private enter(phase: Phase): number {
    this.phase = phase;
    this.stopFrames();
    this.audits.cancel();
    this.sampler?.stop();
    this.sampler = undefined;
    return ++this.epoch;
  }

  private release(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
