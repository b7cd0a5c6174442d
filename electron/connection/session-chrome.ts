import type { TmuxKeys } from '../../shared/session';
import { KEYS_COMMANDS, KEY_OPTIONS_FORMAT, parseKeys } from '../tmux/bindings/key-tables';
import { differs } from '../tmux/changes';
import type { Poller } from '../tmux/poller';
import type { CommandQueue } from '../tmux/queue';
import { STATUS_OPTIONS_FORMAT, STATUS_SUBJECT_FORMAT } from '../tmux/status';
import type { Surroundings } from './connection';
import { StatusWatch } from './status-watch';

/** tmux announces no change to bindings. */
const POLL_MS = { local: 3000, remote: 15_000 };

/** Keeps the window's copy of the user's key bindings and status line current. */
export class SessionChrome {
  keys: TmuxKeys | undefined;
  private readonly status: StatusWatch;
  private printedKeys: string[][] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: number,
    private readonly queue: CommandQueue,
    private readonly window: Surroundings['window'],
  ) {
    this.status = new StatusWatch(queue, (status) => window.tell('status', { connection, status }));
  }

  start(poller: Poller, remote: boolean): void {
    poller.watch(KEY_OPTIONS_FORMAT, () => void this.refreshKeys());
    poller.watch(STATUS_OPTIONS_FORMAT, () => this.status.refresh('afterOptions'));
    poller.watch(STATUS_SUBJECT_FORMAT, () => this.status.refresh());
    void this.refreshKeys();
    this.status.refresh('afterOptions');
    this.timer = setInterval(() => void this.refreshKeys(), POLL_MS[remote ? 'remote' : 'local']);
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
    this.status.refresh();
  }

  replay(): void {
    if (this.keys) this.window.tell('keys', { connection: this.connection, keys: this.keys });
    if (this.status.line) this.window.tell('status', { connection: this.connection, status: this.status.line });
  }

  stop(): void {
    clearInterval(this.timer);
    this.status.stop();
  }
}
