import type { Action } from '../../shared/model/actions';
import type { SessionDetails } from '../../shared/model/session';
import { versionAtLeast } from '../../shared/text/tmux-text';
import { PaneMirror, type MirrorHost } from './mirror/pane-mirror';
import { actionsBetween, differs } from './model/changes';
import { LISTING_COMMANDS, parseListing, withLayout, type Listing } from './model/listing';
import { Poller } from './model/poller';
import { ControlParser, type ControlEvent } from './protocol/parser';
import { parseId, ProtocolError } from './protocol/protocol';
import { CommandQueue } from './protocol/queue';
import type { Command } from './protocol/quote';

export interface ViewerHost extends Omit<MirrorHost, 'queue'> {
  /** A shell reads the link once tmux has left. tmux is then told to swallow all input up to an empty line. */
  sharesShell: boolean;
  write(text: string): void;
  /** What tmux has yet to be told about sizes. */
  sizeCommands(version: string | undefined): Command[];
  /** Why the first listing must not be shown, if so. */
  refuse(listing: Listing): string | undefined;
  /** Every action but `pane_output`, which goes through `output`. */
  action(action: Action): void;
  details(details: SessionDetails): void;
  /** For the owner to make what it will of: notifications, others' blocks, and bytes outside control mode. */
  other(event: ControlEvent): void;
  /** A command has failed, and nobody was waiting for its reply. */
  commandFailed?(name: string): void;
}

export type Ending = 'told' | 'lost' | 'refused';

const PANES_PER_COMMAND = 500;
const CHANGES_LISTING = /^(window-|unlinked-window-(add|close)|session-(renamed|window-changed)|pane-mode-changed)/;

/** One attachment to a tmux server: control-mode bytes in, actions and commands out. */
export class Viewer {
  readonly queue = new CommandQueue(
    (text) => this.host.write(text),
    (name) => this.host.commandFailed?.(name),
  );
  readonly poller = new Poller(this.queue, {
    places: (places) => (this.listingIsStale ||= places !== this.latest?.places),
    grid: (pane, grid) => this.mirrors.get(pane)?.polled(grid),
  });
  /** By pane: who gets the output of a hidden window, as it comes. */
  readonly taps = new Map<number, (bytes: Buffer) => void>();
  /** Set once the attachment is over: tmux said so, the stream just ended, or the viewer would not go on. */
  ending: Ending | undefined;
  private readonly parser = new ControlParser(
    (event) => this.guarded(() => this.handle(event)),
    () => this.queue.nonceForNextBlock(),
  );
  private readonly mirrors = new Map<number, PaneMirror>();
  private readonly mirrorHost: MirrorHost;
  private phase: 'waiting' | 'entered' | 'attached' | 'exited' = 'waiting';
  private latest: Listing | undefined;
  private published: Listing | undefined;
  private listingsInFlight = 0;
  private listingIsStale = false;
  private startError = '';
  private readonly listenerErrors: unknown[] = [];

  constructor(private readonly host: ViewerHost) {
    this.mirrorHost = { ...host, queue: this.queue };
  }

  get listing(): Listing | undefined {
    return this.published;
  }

  /** Whether tmux has handed the terminal back. */
  get finished(): boolean {
    return this.parser.finished;
  }

  get hasEntered(): boolean {
    return this.phase !== 'waiting';
  }

  /** How long tmux has left a command unanswered. */
  get stalledMs(): number {
    return this.parser.inReply ? 0 : this.queue.waitingMs;
  }

  mirror(pane: number): PaneMirror | undefined {
    return this.mirrors.get(pane);
  }

  typed(pane: number): void {
    for (const mirror of this.mirrors.values()) mirror.typed(pane);
  }

  feed(chunk: Buffer): void {
    try {
      this.parser.feed(chunk);
      this.guarded(() => this.publish());
      if (this.listingIsStale && this.listingsInFlight === 0) void this.refresh();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.leave(`Protocol error: ${error.message}`);
    }
    for (const error of this.listenerErrors.splice(0)) throw error;
  }

  /** The stream has ended. */
  close(reason = this.parser.lastWords()): void {
    this.exit('lost', reason || 'The connection closed');
  }

  /** An empty line detaches, even while tmux is holding back commands. */
  leave(reason: string): void {
    if (this.phase === 'exited') return;
    if (this.phase !== 'waiting') this.host.write('\n');
    this.exit('refused', reason);
  }

  resize(): void {
    if (this.phase !== 'attached') return;
    for (const command of this.host.sizeCommands(this.latest?.version)) this.queue.submit([command]);
  }

  /** Resolves once the effects of every command sent so far have been published. */
  refresh(): Promise<void> {
    this.listingIsStale = false;
    this.listingsInFlight++;
    return new Promise((resolve) => {
      this.queue.submit(LISTING_COMMANDS, ({ blocks, error }) => {
        this.listingsInFlight--;
        resolve();
        if (error === undefined) this.acceptListing(parseListing(blocks));
      });
    });
  }

  /** A listener's error is thrown only after the chunk, whose rest would otherwise be lost. */
  private guarded(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (error instanceof ProtocolError) throw error;
      this.listenerErrors.push(error);
    }
  }

  private handle(event: ControlEvent): void {
    if (this.phase === 'exited' && event.type !== 'exit' && event.type !== 'outside') return;
    if (event.type === 'output' || event.type === 'notification') this.poller.stir();
    switch (event.type) {
      case 'output':
        // A resize must reach the terminal before the redraw that it causes.
        this.guarded(() => this.publish());
        this.taps.get(event.pane)?.(event.bytes);
        return this.mirrors.get(event.pane)?.receive(event.bytes);
      case 'enter':
        this.phase = 'entered';
        return this.host.action({ event: 'enter', id: 0, data: null });
      case 'block':
        if (event.ours) return this.queue.acceptBlock(event);
        if (event.failed && this.phase === 'entered') this.startError = event.lines.join(' ');
        return this.host.other(event);
      case 'text':
        if (this.phase === 'entered') this.startError = event.line;
        return this.queue.acceptText(event.line);
      case 'notification':
        return this.notified(event);
      case 'exit':
        if (this.host.sharesShell && this.phase !== 'entered') this.host.write('\n');
        return this.exit('told', event.reason || (this.phase === 'entered' ? this.startError : ''));
      case 'outside':
        return this.host.other(event);
    }
  }

  private notified(event: ControlEvent & { type: 'notification' }): void {
    const [first = '', second = '', third = ''] = event.rest.split(' ', 3);
    if (event.name === 'session-changed') {
      if (this.phase === 'entered') return this.start();
      this.listingIsStale = true;
    } else if (event.name === 'layout-change') {
      if (second !== '') this.latest &&= withLayout(this.latest, parseId(first), second, third || second);
      this.listingIsStale = true;
    } else if (event.name === 'pause') {
      this.mirrors.get(parseId(first))?.pausedByTmux();
    } else if (CHANGES_LISTING.test(event.name)) {
      this.listingIsStale = true;
    }
    this.host.other(event);
    if (this.phase !== 'attached') this.listingIsStale = false;
  }

  private start(): void {
    this.phase = 'attached';
    // Versions before 3.8 ignore `new-layouts`. Without it, 3.8 leaves floating panes out of a layout.
    this.queue.submit([
      ['refresh-client', '-f', `pause-after=60,new-layouts${this.host.sharesShell ? ',wait-exit' : ''}`],
    ]);
    this.queue.submit([['display-message', '-p', '#{version}']], ({ blocks }) => {
      const version = blocks[0]?.[0] ?? 'master';
      if (!versionAtLeast(version, 3, 2)) this.leave(`tmux ${version} is too old: Mullion needs 3.2 or newer`);
    });
    this.resize();
    void this.refresh();
    this.poller.start();
  }

  private acceptListing(listing: Listing): void {
    // Between the end of our session and `%exit`, tmux answers for another session, or another client.
    const { clientPid } = listing.identity;
    if (clientPid === '' || clientPid !== (this.latest?.identity.clientPid ?? clientPid)) return;
    const refusal = this.latest ? undefined : this.host.refuse(listing);
    if (refusal !== undefined) return this.leave(refusal);
    this.latest = listing;
    this.publish();
  }

  private publish(): void {
    const { published: before, latest: after } = this;
    if (!after || after === before || this.phase === 'exited') return;
    this.published = after;
    if (differs(before?.details, after.details)) this.guarded(() => this.host.details(after.details));
    for (const action of actionsBetween(before, after)) this.guarded(() => this.host.action(action));
    this.syncMirrors(before, after);
  }

  private syncMirrors(before: Listing | undefined, after: Listing): void {
    const gone = new Map(before?.details.panes.map((pane) => [pane.id, pane]));
    const added: number[] = [];
    for (const { id, width, height, dead } of after.details.panes) {
      const old = gone.get(id);
      gone.delete(id);
      const mirror = this.mirrors.get(id) ?? new PaneMirror(id, this.mirrorHost);
      this.mirrors.set(id, mirror);
      mirror.historyLimit = after.historyLimits.get(id) ?? 0;
      if (!old) added.push(id);
      else if (old.width !== width || old.height !== height) mirror.resized();
      // tmux drops the last output of a program that exits, but its grid has it.
      else if (old.dead !== dead) mirror.auditSoon();
    }
    for (const id of gone.keys()) {
      this.mirrors.get(id)?.dispose();
      this.mirrors.delete(id);
    }
    // If a pane that left with its session or window came back, tmux would replay all it printed meanwhile.
    this.setFlow([...gone.keys()], 'pause');
    if (before) this.setFlow(added, 'continue');
    for (const id of added) this.mirrors.get(id)?.demandChanged(false);
  }

  private setFlow(panes: number[], state: 'pause' | 'continue'): void {
    for (let start = 0; start < panes.length; start += PANES_PER_COMMAND) {
      const flags = panes.slice(start, start + PANES_PER_COMMAND).flatMap((pane) => ['-A', `%${pane}:${state}`]);
      this.queue.submit([['refresh-client', ...flags]]);
    }
  }

  private exit(ending: Ending, reason: string): void {
    if (this.phase === 'exited') return;
    const hadEntered = this.phase !== 'waiting';
    this.phase = 'exited';
    this.ending = ending;
    for (const mirror of this.mirrors.values()) mirror.dispose();
    this.mirrors.clear();
    this.poller.stop();
    this.queue.close(reason || 'tmux has detached');
    if (hadEntered) this.host.action({ event: 'exit', id: 0, data: reason });
  }
}
