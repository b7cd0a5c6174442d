const QUIET_MS = 150;
const MAX_BACKOFF = 3;
const ROWS = { least: 8, local: 1000, remote: 200 };
/** Long lines wrap, and the widths of their characters are not known here. */
const BYTES_PER_ROW = 40;

/** When a pane is next compared with tmux's copy, and how far back. */
export class AuditSchedule {
  private timer: NodeJS.Timeout | undefined;
  private failures = 0;
  private newRows = 0;

  constructor(private readonly audit: () => void) {}

  get isPending(): boolean {
    return this.timer !== undefined;
  }

  /** Whether more output would make the next audit no deeper. */
  get isAtMostDepth(): boolean {
    return this.newRows > ROWS.local;
  }

  /** Each call puts the audit off, so it comes once the pane is quiet. */
  postpone(): void {
    const run = (): void => {
      this.timer = undefined;
      this.audit();
    };
    this.timer = this.timer?.refresh() ?? setTimeout(run, QUIET_MS << this.failures);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  printed(lines: number, bytes: number): void {
    this.newRows += lines + bytes / BYTES_PER_ROW;
  }

  /** All that was printed so far has been audited, or painted anew. */
  covered(): void {
    this.newRows = 0;
  }

  historyRows(remote: boolean, scrollback: number): number {
    return Math.min(ROWS.least + Math.ceil(this.newRows), ROWS[remote ? 'remote' : 'local'], scrollback);
  }

  judged(matched: boolean): void {
    this.failures = matched ? 0 : Math.min(this.failures + 1, MAX_BACKOFF);
  }
}
