import type { Action } from '../../shared/actions';
import type { PaneDemand } from '../../shared/session';
import { versionAtLeast } from '../../shared/tmux-text';
import type { Stage } from '../tmux/bindings/context';
import { closeOrphanedPopups } from '../tmux/bindings/popup';
import { differs } from '../tmux/changes';
import type { Listing } from '../tmux/listing';
import type { ControlEvent } from '../tmux/parser';
import { Viewer } from '../tmux/viewer';
import { NotAttachedError, type Surroundings, type ThemeColors } from './connection';
import { LinkWatch, type LinkListener } from './link-watch';
import { SessionChrome } from './session-chrome';

export interface VisitOwner extends LinkListener {
  connection: number;
  remote: boolean;
  sharesShell: boolean;
  write(text: string): void;
  refuse(listing: Listing): string | undefined;
  /** The first listing is in. */
  attached(): void;
  action(action: Action): void;
  outside(bytes: Buffer): void;
}

const CLOSED_OVERLAY =
  'A program opened a tmux popup or menu, which tmux cannot show here, so it was closed. Popups work from a key binding.';

/** One attachment to a tmux server, from its first byte to its last: a viewer, wired to the app. */
export class Visit {
  readonly viewer: Viewer;
  readonly chrome: SessionChrome;
  readonly watch: LinkWatch;
  private loaded = new Set<number>();
  private visible = new Set<number>();
  private readonly tokenWaiters = new Map<string, (rest: string) => void>();
  private readonly coloredPanes = new Set<number>();
  private colors: ThemeColors | undefined;
  private sentSize: unknown;
  private isAttached = false;

  constructor(
    private readonly owner: VisitOwner,
    private readonly surroundings: Surroundings,
  ) {
    const { connection, remote, sharesShell } = owner;
    this.viewer = new Viewer({
      remote,
      sharesShell,
      write: (text) => owner.write(text),
      size: () => (this.sentSize = surroundings.size()),
      frameMs: () => surroundings.frameMs(),
      scrollback: () => surroundings.settings().scrollback,
      viewOf: (pane) => (this.visible.has(pane) ? 'visible' : this.loaded.has(pane) ? 'hidden' : 'none'),
      isLossless: (pane) =>
        surroundings.hasSubscriber(connection, pane) || (surroundings.settings().lossless && this.loaded.has(pane)),
      refuse: (listing) => owner.refuse(listing),
      action: (action) => this.onAction(action),
      details: (details) => surroundings.window.tell('details', { connection, details }),
      output: (pane, output) => surroundings.output(connection, pane, output),
      recall: (pane) => surroundings.recall(connection, pane),
      signal: (pane, signal) => surroundings.signal(connection, pane, signal),
      closedOverlay: () => surroundings.window.tell('toast', { level: 'error', text: CLOSED_OVERLAY }),
      other: (event) => this.onOther(event),
    });
    this.chrome = new SessionChrome(connection, this.viewer.queue, surroundings.window);
    this.watch = new LinkWatch(this.viewer, remote, owner);
  }

  feed(bytes: Buffer): void {
    this.watch.received(bytes.length);
    this.viewer.feed(bytes);
  }

  setDemand({ loaded, visible }: PaneDemand): void {
    const before = this.loaded;
    this.loaded = new Set(loaded);
    this.visible = new Set(visible);
    // Visible panes first, so that their snapshots wait behind no others.
    for (const pane of new Set([...visible, ...loaded, ...before])) {
      this.viewer.mirror(pane)?.demandChanged(this.loaded.has(pane) && !before.has(pane));
    }
  }

  surroundingsChanged(): void {
    if (differs(this.sentSize, this.surroundings.size())) this.viewer.resize();
    this.giveColors();
    for (const { id } of this.viewer.listing?.details.panes ?? []) this.viewer.mirror(id)?.demandChanged(false);
  }

  async listing(): Promise<Listing> {
    await this.viewer.refresh();
    if (this.viewer.ending || !this.viewer.listing) throw new NotAttachedError('The session is no longer attached');
    return this.viewer.listing;
  }

  get stage(): Stage {
    const { connection } = this.owner;
    const { window } = this.surroundings;
    return {
      connection,
      queue: this.viewer.queue,
      listing: () => this.listing(),
      dialog: (dialog) => window.ask('dialog', dialog),
      toast: (toast) => window.tell('toast', toast),
      copyMode: (pane, action) => window.ask('copyMode', { connection, pane, action }),
      redraw: () => this.visible.forEach((pane) => this.viewer.mirror(pane)?.snapshot()),
      awaitToken: (token) => new Promise((resolve) => this.tokenWaiters.set(token, resolve)),
    };
  }

  stop(): void {
    this.watch.stop();
    this.chrome.stop();
  }

  private onAction(action: Action): void {
    if (action.event === 'exit') this.stop();
    if (action.event === 'session_changed' && !this.isAttached) this.onAttached();
    this.owner.action(action);
    if (action.event === 'windows_changed') this.giveColors();
    if (action.event === 'session_changed' || action.event === 'session_renamed') this.chrome.refreshStatus();
  }

  private onAttached(): void {
    this.isAttached = true;
    this.owner.attached();
    this.watch.attached();
    this.chrome.start(this.viewer.poller, this.owner.remote);
    // If the link ends first, the next visit tidies up.
    closeOrphanedPopups(this.viewer.queue, this.viewer.listing?.popups ?? []).catch(() => undefined);
  }

  private onOther(event: ControlEvent): void {
    if (event.type === 'outside') this.owner.outside(event.bytes);
    if (event.type === 'block') this.findToken(event.lines[0] ?? '');
    if (event.type !== 'notification') return;
    if (event.name === 'message')
      this.surroundings.window.tell('toast', { level: 'info', text: event.rest, isFromTmux: true });
    if (event.name === 'config-error') this.surroundings.window.tell('toast', { level: 'error', text: event.rest });
  }

  private findToken(line: string): void {
    for (const [token, resolve] of this.tokenWaiters) {
      if (!line.startsWith(token)) continue;
      this.tokenWaiters.delete(token);
      resolve(line.slice(token.length));
    }
  }

  /** From 3.5, tmux answers a program's question about the colours with what a client has told it for that pane. */
  private giveColors(): void {
    const colors = this.surroundings.colors();
    const { listing, queue } = this.viewer;
    if (!colors || !listing || !versionAtLeast(listing.version, 3, 5)) return;
    if (differs(this.colors, colors)) this.coloredPanes.clear();
    this.colors = colors;
    const rgb = (hex: string): string => hex.replace(/#(..)(..)(..)/, 'rgb:$1$1/$2$2/$3$3');
    for (const { id } of listing.details.panes.filter((pane) => !this.coloredPanes.has(pane.id))) {
      this.coloredPanes.add(id);
      const reports = [`10;${rgb(colors.foreground)}`, `11;${rgb(colors.background)}`];
      queue.submit(reports.map((report) => ['refresh-client', '-r', `%${id}:\x1b]${report}\x07`]));
    }
  }
}
