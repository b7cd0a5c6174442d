import { applyEdit, parseEdits, type Field } from './edits';
import { findProof, type Backlog, type Keystroke, type Sighting } from './proof';
import { continues, isSameRow, looksAlike, readCursorRow, type EchoTerminal, type Row } from './row';

export interface EchoOverlay {
  /** A row of the screen. */
  y: number;
  /** To be drawn over the terminal's own. A space hides a deleted character. */
  cells: { x: number; text: string; width: number }[];
  cursorX: number;
  /** The characters that were typed and are not yet confirmed. */
  text: string;
}

/** How long the screen may fit no prediction, because a redraw has arrived only in part. */
const REDRAW_MS = 100;
/** On top of two round trips, for a busy server. */
const TIMEOUT_MARGIN_MS = 300;
/** More keys than this in flight are a paste. */
const MAX_KEYS = 256;
const MAX_SIGHTINGS = 64;

/**
 * Local echo, as a model beside the terminal: it reads the buffer and never writes to it.
 *
 * It starts out watching: keys are noted and nothing shows. Once the program has proved that it echoes (see proof.ts),
 * the keys in flight are applied to the last confirmed row, and the difference is the overlay. Enter, a key that cannot
 * be foreseen, a wrong guess or a timeout takes it back to watching.
 */
export class Predictor {
  private keys: Keystroke[] = [];
  /** The row as the program last confirmed it. Defined while the program is trusted. */
  private confirmed: Field | undefined;
  /** Set while the screen fits no prediction. The overlay stands still, since this could be a password prompt. */
  private doubt: { since: number; keysShown: number } | undefined;
  private sightings: Sighting[] = [];
  private backlog: Backlog | undefined;
  private lastOutputAt = -Infinity;

  constructor(
    private readonly terminal: EchoTerminal,
    private readonly roundTrip: () => number,
    private readonly now: () => number,
  ) {}

  typed(data: string): void {
    this.expire();
    const edits = data.length <= MAX_KEYS ? parseEdits(data) : undefined;
    if (edits === undefined || this.keys.length + edits.length > MAX_KEYS) {
      this.endTrust(data);
      return;
    }
    const seen = this.sightings.at(-1) ?? this.look();
    this.forgetSettledBacklog(seen.row);
    for (const edit of edits) this.keys.push({ edit, at: this.now(), seen, backlog: this.backlog });
    this.endTrustIfStuck();
  }

  /** To be called whenever the terminal has parsed output. */
  outputParsed(): void {
    this.lastOutputAt = this.now();
    if (this.sightings.length === 0) return;
    const { row } = this.look();
    if (this.confirmed) this.checkPredictions(this.confirmed, row);
    else this.seekProof();
    this.endTrustIfStuck();
  }

  /** When `expire` should be called, on the clock of `now`. */
  nextDeadline(): number | undefined {
    if (this.confirmed === undefined) return undefined;
    const deadline = Math.min(
      (this.keys[0]?.at ?? Infinity) + this.timeout(),
      (this.doubt?.since ?? Infinity) + REDRAW_MS,
    );
    return Number.isFinite(deadline) ? deadline : undefined;
  }

  expire(): void {
    const isOverdue = (): boolean => this.now() >= (this.nextDeadline() ?? Infinity);
    if (this.confirmed === undefined || !isOverdue()) return;
    // Keys that cancel out, such as a letter and a backspace, can be answered without the screen ever changing.
    const row = readCursorRow(this.terminal);
    const fields = this.predict(this.confirmed);
    this.confirm(
      fields,
      fields.findLastIndex((field) => looksAlike(field.row, row)),
      row,
    );
    if (isOverdue()) this.endTrust();
    else this.endTrustIfStuck();
  }

  /** For a resize, a repaint or a lost link. */
  reset(): void {
    this.endTrust();
  }

  overlay(): EchoOverlay | undefined {
    if (this.confirmed === undefined) return undefined;
    const [, ...fields] = this.predict(this.confirmed);
    const predicted = fields.slice(0, this.doubt?.keysShown).at(-1)?.row;
    if (predicted === undefined) return undefined;
    const y = predicted.y - this.terminal.buffer.active.baseY;
    if (y < 0 || y >= this.terminal.rows || predicted.cells.length !== this.terminal.cols) return undefined;

    const actual = this.confirmed.row.cells;
    return {
      y,
      cells: predicted.cells.flatMap(({ text, width, predicted: isTyped }, x) =>
        width > 0 && (isTyped || text !== actual[x]?.text) ? [{ x, text, width }] : [],
      ),
      cursorX: predicted.cursorX,
      text: predicted.cells.map((cell) => (cell.predicted ? cell.text : '')).join(''),
    };
  }

  private timeout(): number {
    return 2 * this.roundTrip() + TIMEOUT_MARGIN_MS;
  }

  private look(): Sighting {
    const serial = (this.sightings.at(-1)?.serial ?? 0) + 1;
    const sighting = { row: readCursorRow(this.terminal), at: this.now(), serial };
    this.sightings = [...this.sightings.slice(1 - MAX_SIGHTINGS), sighting];
    return sighting;
  }

  /** The field after 0, 1, 2… of the keys in flight, as far as they can be foreseen. */
  private predict(confirmed: Field): Field[] {
    const fields = [confirmed];
    let field: Field | undefined = confirmed;
    for (const { edit } of this.keys) {
      field = applyEdit(field, edit);
      if (field === undefined) break;
      fields.push(field);
    }
    return fields;
  }

  private seekProof(): void {
    const proof = findProof(this.keys, this.sightings, this.now() - this.timeout());
    if (proof === undefined) return;
    this.confirmed = proof.field;
    this.keys.splice(0, proof.keysEchoed);
    this.backlog = undefined;
  }

  private checkPredictions(confirmed: Field, row: Row): void {
    const fields = this.predict(confirmed);
    const keysEchoed = fields.findIndex((field) => looksAlike(field.row, row));
    if (keysEchoed >= 0) this.confirm(fields, keysEchoed, row);
    else if (isWrongGuess(fields, row)) this.endTrust();
    else this.doubt ??= { since: this.now(), keysShown: this.keys.length };
  }

  private confirm(fields: Field[], keysEchoed: number, row: Row): void {
    const field = fields[keysEchoed];
    if (field === undefined) return;
    this.confirmed = { ...field, row };
    this.keys.splice(0, keysEchoed);
    this.doubt = undefined;
  }

  /** The keys before one that cannot be foreseen stay in view until they are confirmed; then trust ends. */
  private endTrustIfStuck(): void {
    const [next] = this.keys;
    if (this.confirmed && next && applyEdit(this.confirmed, next.edit) === undefined) this.endTrust();
  }

  private endTrust(input = ''): void {
    const row = readCursorRow(this.terminal);
    this.forgetSettledBacklog(row);
    const unconfirmed = this.keys.map(({ edit }) => (edit.kind === 'insert' ? edit.text : '')).join('');
    const text = `${this.backlog?.text ?? ''}${unconfirmed}${input}`.slice(-MAX_KEYS);
    const isEnterInFlight = this.backlog?.hasEnter === true && continues(this.backlog.row, row);
    this.backlog = { text, row, hasEnter: isEnterInFlight || /[\r\n]/.test(input), at: this.now() };
    this.keys = [];
    this.sightings = [];
    this.confirmed = undefined;
    this.doubt = undefined;
  }

  /** It takes output late enough to be an answer. Time alone settles nothing: a stalled link delivers in the end. */
  private forgetSettledBacklog(row: Row): void {
    if (this.backlog === undefined || this.lastOutputAt < this.backlog.at + this.roundTrip() / 2) return;
    const wait = isSameRow(this.backlog.row, row) ? this.timeout() : this.roundTrip();
    if (this.now() - this.backlog.at >= wait) this.backlog = undefined;
  }
}

/** Another screen, or something else written just where a key was expected. All else may be half of a redraw. */
function isWrongGuess([confirmed, ...predicted]: Field[], row: Row): boolean {
  if (confirmed?.row.alternate !== row.alternate) return true;
  const x = row.cursorX - 1;
  const written = row.cells[x]?.text;
  return (
    isSameRow(confirmed.row, row) &&
    written !== confirmed.row.cells[x]?.text &&
    predicted.some((field) => field.row.cursorX === row.cursorX && field.row.cells[x]?.predicted) &&
    predicted.every((field) => field.row.cells[x]?.text !== written)
  );
}
