import type { StatusLine, TmuxKeys } from '../../shared/session';
import { KEYS_COMMANDS, KEYS_SUBSCRIPTION, parseKeys } from '../tmux/bindings/key-tables';
import { differs } from '../tmux/changes';
import type { CommandQueue } from '../tmux/queue';
import { parseStatus, STATUS_COMMAND, STATUS_SUBSCRIPTION } from '../tmux/status';
import type { Surroundings } from './connection';

/** tmux announces no change to bindings, and newer versions do not announce the results of `#()` jobs. */
const POLL_MS = { local: 3000, remote: 15_000 };

/** Keeps the window's copy of the user's key bindings and status line current. */
export class SessionChrome {
  keys: TmuxKeys | undefined;
  private status: StatusLine | 'off' | undefined;
  private printedKeys: string[][] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: number,
    private readonly queue: CommandQueue,
    private readonly window: Surroundings['window'],
  ) {}

  start(remote: boolean): void {
    const poll = (): void => {
      void this.refreshKeys();
      this.refreshStatus();
    };
    poll();
    this.timer = setInterval(poll, POLL_MS[remote ? 'remote' : 'local']);
    this.queue.submit([KEYS_SUBSCRIPTION, STATUS_SUBSCRIPTION].map((what) => ['refresh-client', '-B', what]));
  }

  subscriptionChanged(report: string): void {
    if (report.startsWith('keys ')) void this.refreshKeys();
    if (report.startsWith('status ')) this.setStatus(report.slice(report.indexOf(' : ') + ' : '.length));
  }

  refreshKeys(): Promise<void> {
    return new Promise((resolve) => {
      this.queue.submit(KEYS_COMMANDS, ({ blocks, error }) => {
        resolve();
        if (error !== undefined || !differs(this.printedKeys, blocks)) return;
        this.printedKeys = blocks;
        this.keys = parseKeys(blocks);
        this.window.tell('keys', { connection: this.connection, keys: this.keys });
      });
    });
  }

  refreshStatus(): void {
    this.queue.submit([STATUS_COMMAND], ({ blocks, error }) => error === undefined && this.setStatus(blocks[0]?.[0]));
  }

  replay(): void {
    if (this.keys) this.window.tell('keys', { connection: this.connection, keys: this.keys });
    if (this.status) this.window.tell('status', { connection: this.connection, status: this.status });
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private setStatus(line: string | undefined): void {
    const status = parseStatus(line);
    if (!differs(this.status, status)) return;
    this.status = status;
    this.window.tell('status', { connection: this.connection, status });
  }
}
