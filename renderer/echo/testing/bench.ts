import { Terminal } from '@xterm/headless';
import { Predictor } from '../predictor';

export const ROUND_TRIP = 200;

/** A terminal and its predictor, on a clock that only the test moves. */
export class Bench {
  readonly terminal: Terminal;
  readonly predictor: Predictor;
  /** Whether an overlay has been seen since the test last cleared this. */
  hasShown = false;
  now = 0;

  constructor(cols = 40) {
    this.terminal = new Terminal({ cols, rows: 8, allowProposedApi: true });
    this.predictor = new Predictor(
      this.terminal,
      () => ROUND_TRIP,
      () => this.now,
    );
  }

  get predicted(): string | undefined {
    return this.predictor.overlay()?.text;
  }

  /** The cursor's row as the user sees it, overlay included, with `|` for the cursor. */
  get view(): string {
    const overlay = this.predictor.overlay();
    const buffer = this.terminal.buffer.active;
    const line = buffer.getLine(buffer.baseY + (overlay?.y ?? buffer.cursorY));
    const cells = Array.from({ length: this.terminal.cols }, (_, x) =>
      line?.getCell(x)?.getWidth() === 0 ? '' : line?.getCell(x)?.getChars() || ' ',
    );
    for (const { x, text, width } of overlay?.cells ?? []) cells.splice(x, width, text, ...(width > 1 ? [''] : []));
    cells.splice(overlay?.cursorX ?? buffer.cursorX, 0, '|');
    return cells.join('').trimEnd();
  }

  type(...keys: string[]): void {
    for (const key of keys) {
      this.predictor.typed(key);
      this.hasShown ||= this.predicted !== undefined;
    }
  }

  async output(data: string): Promise<void> {
    await new Promise<void>((resolve) => this.terminal.write(data, resolve));
    this.predictor.outputParsed();
    this.hasShown ||= this.predicted !== undefined;
  }

  pass(milliseconds: number): void {
    this.now += milliseconds;
    if (this.now >= (this.predictor.nextDeadline() ?? Infinity)) this.predictor.expire();
  }

  /** Types a key every `gap` ms, each answered a round trip later. Returns the view just after each key. */
  async converse(exchanges: [key: string, ...replies: string[]][], gap: number): Promise<string[]> {
    const events = exchanges
      .flatMap(([key, ...replies], index) => [
        { at: index * gap, text: key, isKey: true },
        ...replies.map((text) => ({ at: index * gap + ROUND_TRIP, text, isKey: false })),
      ])
      .sort((a, b) => a.at - b.at);
    const start = this.now;
    const views: string[] = [];
    for (const { at, text, isKey } of events) {
      this.pass(start + at - this.now);
      if (isKey) {
        this.type(text);
        views.push(this.view);
      } else await this.output(text);
    }
    return views;
  }
}
