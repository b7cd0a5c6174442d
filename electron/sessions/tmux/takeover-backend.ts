import type { Target } from '../../../shared/model/target';
import { freeText } from '../../tmux/protocol/quote';
import { LOCAL_SHELL, type HostShell } from '../../transport/host-shell';
import { StreamTail } from '../../transport/stream-tail';
import type { SessionContext } from '../events';
import { harmlessToShell } from '../shell/takeover';
import type { Attachment } from './attachment';
import { shellThroughTmux } from './shell-through-tmux';
import { TmuxBackend } from './tmux-backend';

export interface Lender {
  /** The program that carries the link, such as `ssh` or `tmux`. */
  program: string;
  /** Whether that program has ended, and the shell has the terminal again. */
  programIsGone(): boolean;
  write(text: string): void;
  /** tmux has left; these bytes and all later ones are the shell's again. */
  giveBack(bytes: Buffer): void;
}

/** tmux hands the terminal back one round trip after `%exit`, unless the link dies first. */
const FAREWELL_MS = 3000;
/** ssh's own escape sequence: the only way to make it let go of a dead link. */
const SSH_HANG_UP = '\r~.';
const LINE_FEED = 0x0a;

/** A `tmux -CC` that the user started in a plain shell. It cannot be started again, so it does not reconnect. */
export class TakeoverBackend extends TmuxBackend {
  private readonly ownAttachment: Attachment;
  private readonly tail = new StreamTail();
  private trailing: Buffer[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly lender: Lender,
    context: SessionContext,
  ) {
    const isLocal = /(^|\/)tmux/.test(lender.program);
    super(
      {
        id: context.connection,
        kind: 'tmux',
        abilities: 'all',
        state: 'connecting',
        host: isLocal ? null : lender.program,
        name: '',
      },
      context,
    );
    this.ownAttachment = this.startAttachment({
      sharesShell: true,
      remote: !isLocal,
      // The shell must not be sent our commands.
      write: (text) =>
        lender.programIsGone() ? queueMicrotask(() => this.recover()) : lender.write(harmlessToShell(text)),
      outside: (bytes) => this.trailing.push(bytes),
      refuse: () => undefined,
      attached: () => !isLocal && this.askForHostName(),
      exited: (reason) => {
        this.announceExit(reason || 'Detached');
        if (reason) context.toast({ level: 'error', text: reason });
        this.timer = setTimeout(() => this.finish(), FAREWELL_MS);
      },
      silent: () => {
        if (lender.program === 'ssh') lender.write(SSH_HANG_UP);
        this.abandon('The link went silent');
      },
      hung: () => this.ownAttachment.viewer.leave('tmux stopped answering commands, so Mullion has detached'),
    });
  }

  feed(bytes: Buffer): void {
    this.tail.add(bytes);
    this.ownAttachment.feed(bytes);
    if (this.ownAttachment.viewer.finished) this.finish();
    // tmux ends every line, and a prompt does not.
    else if (bytes.at(-1) !== LINE_FEED && !this.ownAttachment.viewer.ending && this.lender.programIsGone())
      this.recover();
  }

  /** The program that carried the link is gone. */
  abandon(reason?: string): void {
    this.ownAttachment.viewer.close(reason);
    this.finish();
  }

  async place(): Promise<Target> {
    const [socket_path] = await this.queue.run([['display-message', '-p', freeText('socket_path')]]);
    const ssh = this.info.host?.replace(/^-|[^\w.-]/g, '_');
    return { ssh, socket_path };
  }

  hostShell(): HostShell {
    return this.info.host === null ? LOCAL_SHELL : shellThroughTmux(this.queue, this.jobs, this.view?.version ?? '');
  }

  portForwards(): undefined {
    if (this.info.host === null) return undefined;
    throw new Error(
      'Ports cannot be forwarded under a typed “tmux -CC”, whose ssh is not Mullion’s. Open the host with Connect.',
    );
  }

  dispose(): void {
    this.ownAttachment.viewer.leave('');
  }

  /** The program ended without a word from tmux. Its farewell and the shell's prompt were taken for tmux's. */
  private recover(): void {
    if (!this.ownAttachment.viewer.ending) this.trailing = [Buffer.from(this.tail.plainText)];
    this.abandon(`The connection was lost: ${this.lender.program} has ended`);
  }

  private askForHostName(): void {
    this.queue.submit([['display-message', '-p', '#{host_short}']], ({ blocks }) => {
      if (blocks[0]?.[0]) this.update({ host: blocks[0][0] });
    });
  }

  private finish(): void {
    clearTimeout(this.timer);
    if (!this.attachment) return;
    this.endAttachment();
    this.info = { ...this.info, state: 'closed' };
    this.lender.giveBack(Buffer.concat(this.trailing));
  }
}
