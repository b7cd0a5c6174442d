import type { TmuxKeys } from '../../../shared/model/session';
import { errorMessage } from '../../../shared/text/text';
import { log } from '../../storage/log';
import type { Additions } from '../../tmux/keys/additions/additions';
import {
  KEY_OPTIONS_FORMAT,
  KEYS_COMMANDS,
  parseBindings,
  parseKeys,
  type PrintedBinding,
} from '../../tmux/keys/key-tables';
import { NAMES_COMMAND, Vocabulary } from '../../tmux/keys/vocabulary';
import { differs } from '../../tmux/model/changes';
import type { Poller } from '../../tmux/model/poller';
import { STATUS_OPTIONS_FORMAT, STATUS_SUBJECT_FORMAT } from '../../tmux/model/status';
import type { HostJobs } from '../../tmux/protocol/host-jobs';
import { newNonce, type CommandQueue } from '../../tmux/protocol/queue';
import type { SessionContext } from '../events';
import { StatusWatch } from './status-watch';

/** tmux announces no change to bindings. */
const POLL_MS = { often: 3000, seldom: 15_000 };

/** Keeps the window's copy of the user's key bindings and status line current. */
export class KeysAndStatus {
  keys: TmuxKeys | undefined;
  private readonly status: StatusWatch;
  private printedKeys: string[][] = [];
  private printedNames: Promise<string[]> = Promise.resolve([]);
  private version = '';
  private stockMouse: PrintedBinding[] | 'asked' | undefined;
  private ungating: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly queue: CommandQueue,
    private readonly jobs: HostJobs,
    private readonly additions: Additions,
    private readonly context: SessionContext,
  ) {
    this.status = new StatusWatch(queue, (status) => context.emit('status', { status }));
  }

  start(poller: Poller, remote: boolean, version: string): void {
    this.version = version;
    this.printedNames = this.queue.run([NAMES_COMMAND]).catch(() => []);
    poller.watch(KEY_OPTIONS_FORMAT, () => void this.refreshKeys());
    poller.watch(STATUS_OPTIONS_FORMAT, () => this.status.refresh('afterOptions'));
    poller.watch(STATUS_SUBJECT_FORMAT, () => this.status.refresh());
    void this.refreshKeys();
    this.status.refresh('afterOptions');
    const pollLater = (): void => {
      this.timer = setTimeout(
        () => {
          pollLater();
          void this.refreshKeys();
        },
        remote || poller.isResting ? POLL_MS.seldom : POLL_MS.often,
      );
    };
    pollLater();
  }

  async vocabulary(): Promise<Vocabulary> {
    return new Vocabulary(await this.printedNames, this.additions.entries);
  }

  /** Reads the bindings, aliases and hooks again. Call before a detach: the server cannot free a binding of our gate. */
  async refreshKeys(): Promise<void> {
    try {
      const syncing = this.additions.sync();
      const [blocks] = await Promise.all([Promise.all(KEYS_COMMANDS.map((one) => this.queue.run([one]))), syncing]);
      if (!differs(this.printedKeys, blocks)) return await this.ungating;
      this.printedKeys = blocks;
      this.publishKeys();
      const gated = parseBindings(blocks[1] ?? []).filter(({ isGated }) => isGated);
      if (gated.length > 0) this.ungating = this.additions.ungate(gated);
      await this.ungating;
    } catch (error) {
      this.ungating = undefined;
      if (!this.queue.isClosed) log('warn', `cannot read or add to the server's set-up: ${errorMessage(error)}`);
    }
  }

  refreshStatus(): void {
    this.status.refresh();
  }

  replay(): void {
    if (this.keys) this.context.emit('keys', { keys: this.keys });
    if (this.status.line) this.context.emit('status', { status: this.status.line });
  }

  stop(): void {
    clearTimeout(this.timer);
    this.status.stop();
  }

  private publishKeys(): void {
    this.keys = parseKeys(this.printedKeys, Array.isArray(this.stockMouse) ? this.stockMouse : undefined);
    this.context.emit('keys', { keys: this.keys });
    if (this.keys.usesMouse && !this.stockMouse && this.additions.isWanted()) this.askForStockMouse();
  }

  /** The stock bindings differ with each version. A server without a config or a session lists them, and ends. */
  private askForStockMouse(): void {
    this.stockMouse = 'asked';
    const socket = `"\${socket%/*}/${newNonce().slice(0, 16)}"`;
    const listing = `"$program" -u -S ${socket} -f /dev/null start-server \\; list-keys`;
    this.jobs.run(`${listing} | grep -E 'Mouse|Wheel|Click'; rm -f ${socket}`, this.version).then(
      ({ lines }) => {
        if (lines.length > 1) this.stockMouse = parseBindings(lines);
        this.publishKeys();
      },
      (error: unknown) => this.queue.isClosed || log('warn', `cannot list the stock bindings: ${errorMessage(error)}`),
    );
  }
}
