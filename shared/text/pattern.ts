import { RE2JS } from 're2js';

export interface Match {
  index: number;
  text: string;
}

/** They bound the work on one line. */
const MOST = { instructions: 1000, lineLength: 10_000 };
/** A search gives up after this long without a break. */
const PATIENCE = { busyMs: 1500, breakMs: 50 };

/** What a user searches for. An expression runs in linear time, so no text can make it hang the app. */
export class Pattern {
  /** Whether a search took too long, and so has missed matches. */
  gaveUp = false;
  private readonly engine: RE2JS | RegExp;
  private busySince = 0;
  private usedAt = -Infinity;

  /** Throws for an expression that is wrong or too large. */
  constructor(source: string, { isExpression, ignoreCase }: { isExpression: boolean; ignoreCase: boolean }) {
    if (!isExpression) {
      this.engine = new RegExp(source.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), ignoreCase ? 'giu' : 'gu');
      return;
    }
    this.engine = RE2JS.compile(source, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    if (this.engine.programSize() > MOST.instructions) throw new Error('The regular expression is too large');
  }

  test(line: string): boolean {
    return this.firstIn(line) !== undefined;
  }

  firstIn(line: string): Match | undefined {
    for (const match of this.matchesIn(line)) return match;
    return undefined;
  }

  *matchesIn(line: string): Generator<Match> {
    if (this.engine instanceof RegExp) {
      for (const { 0: text, index } of line.matchAll(this.engine)) yield { index, text };
      return;
    }
    const matcher = this.engine.matcher(line.slice(0, MOST.lineLength));
    while (this.timed(() => matcher.find())) yield { index: matcher.start(), text: matcher.group() ?? '' };
  }

  private timed(find: () => boolean): boolean {
    const now = Date.now();
    if (now - this.usedAt > PATIENCE.breakMs) this.busySince = now;
    const hasTime = now - this.busySince <= PATIENCE.busyMs;
    this.gaveUp ||= !hasTime;
    const found = hasTime && find();
    this.usedAt = Date.now();
    return found;
  }
}
