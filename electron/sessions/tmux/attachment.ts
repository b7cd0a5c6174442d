import type { Action } from '../../../shared/model/actions';
import { leavesOf } from '../../../shared/model/layout';
import type { PaneDemand } from '../../../shared/model/session';
import { withoutStyles } from '../../../shared/text/tmux-styles';
import { versionAtLeast } from '../../../shared/text/tmux-text';
import { log } from '../../storage/log';
import { Additions } from '../../tmux/keys/additions/additions';
import { RING_LINE } from '../../tmux/keys/additions/gate';
import type { Stage } from '../../tmux/keys/context';
import { differs } from '../../tmux/model/changes';
import { ClientSizes } from '../../tmux/model/client-sizes';
import type { Listing } from '../../tmux/model/listing';
import { HostJobs } from '../../tmux/protocol/host-jobs';
import { parseLayout } from '../../tmux/protocol/layout-string';
import type { ControlEvent } from '../../tmux/protocol/parser';
import { parseId } from '../../tmux/protocol/protocol';
import type { Command } from '../../tmux/protocol/quote';
import { Viewer } from '../../tmux/viewer';
import { LinkWatch, type LinkListener } from '../../transport/link-watch';
import { NotAttachedError } from '../backend';
import type { SessionContext, ThemeColors } from '../events';
import { ClientWatch } from './client-watch';
import { KeysAndStatus } from './keys-and-status';
import { StandIn } from './stand-in/stand-in';
import { closeOrphanedWindows } from './stand-in/terminal';
import { UnseenWatch } from './unseen-watch';

export interface AttachmentOwner extends LinkListener {
  remote: boolean;
  sharesShell: boolean;
  /** The tmux that the app started itself on this computer, if it did. */
  localProgram?: string;
  write(text: string): void;
  refuse(listing: Listing): string | undefined;
  /** The first listing is in. */
  attached(): void;
  action(action: Action): void;
  outside(bytes: Buffer): void;
}

const RECLAIM_MS = 500;
const UNSEEN_TITLE = 'A tmux popup, menu or prompt could not be shown';
const UNSEEN_CAUSE = {
  withAdditions: 'Its command was abbreviated, or named Mullion’s own client, for which tmux draws nothing.',
  without: 'Showing it takes the setting “tmuxAdditions”, which is off.',
};

/** tmux tells a program of a new theme only when a style of its pane is set. This fails if the pane has its own. */
function touchingStyle(pane: number): Command[] {
  const option = ['-t', `%${pane}`, 'window-active-style'];
  return [
    ['set-option', '-po', ...option, 'default'],
    ['set-option', '-pu', ...option],
  ];
}

/** One attachment to a tmux server, from its first byte to its last: a viewer, wired to the app. */
export class Attachment {
  readonly viewer: Viewer;
  readonly keysAndStatus: KeysAndStatus;
  readonly watch: LinkWatch;
  readonly additions: Additions;
  readonly news: ClientWatch;
  readonly standIn: StandIn;
  /** The panes whose copy mode the window has entered or worked in. */
  readonly copyingPanes = new Set<number>();
  /** One entry for each step of copy mode that tmux has yet to answer. The listing cannot know of these. */
  readonly copyStepsUnderWay = new Set<{ pane: number }>();
  readonly jobs: HostJobs;
  private readonly unseen: UnseenWatch;
  private loaded = new Set<number>();
  private visible = new Set<number>();
  private readonly coloredPanes = new Set<number>();
  private colors: ThemeColors | undefined;
  private standInSize: unknown;
  private readonly sizes = new ClientSizes();
  /** When the user last did something here, and when a pane last closed. They tell why a session has ended. */
  readonly lastAt = { command: -Infinity, typing: -Infinity, paneClosed: -Infinity };
  private isAttached = false;
  private reclaimedAt = -Infinity;
  private wantedAdditions: boolean;

  constructor(
    private readonly owner: AttachmentOwner,
    private readonly context: SessionContext,
  ) {
    const { remote, sharesShell } = owner;
    const { connection, audience } = context;
    this.viewer = new Viewer({
      remote,
      sharesShell,
      write: (text) => owner.write(text),
      sizeCommands: (version) => this.sizes.commands(audience.sizes(connection), version),
      frameMs: () => audience.frameMs(),
      scrollback: () => context.settings().scrollback,
      viewOf: (pane) => (this.visible.has(pane) ? 'visible' : this.loaded.has(pane) ? 'hidden' : 'none'),
      isLossless: (pane) =>
        audience.hasSubscriber(context.address(pane)) || (context.settings().lossless && this.loaded.has(pane)),
      refuse: (listing) => owner.refuse(listing),
      action: (action) => this.onAction(action),
      details: (details) => {
        context.emit('details', { details });
        for (const { id, mode } of details.panes) if (mode === '') this.copyingPanes.delete(id);
        this.standIn.examineSoon();
      },
      output: (pane, output) => context.emit('output', { pane, output }),
      discardPending: (pane) => audience.discardPending(context.address(pane)),
      signal: (pane, signal) => context.emit('signal', { pane, signal }),
      other: (event) => this.onOther(event),
      commandFailed: (name) => log('warn', `connection ${connection}: tmux refused ${name}`),
    });
    const { viewer } = this;
    this.wantedAdditions = context.settings().tmuxAdditions;
    this.jobs = new HostJobs(viewer.queue);
    this.additions = new Additions(viewer, () => this.wantedAdditions);
    this.keysAndStatus = new KeysAndStatus(viewer.queue, this.jobs, this.additions, context);
    this.unseen = new UnseenWatch(viewer, this.jobs, () => {
      const cause = UNSEEN_CAUSE[this.wantedAdditions ? 'withAdditions' : 'without'];
      const detail = `${cause} It has been cancelled, and keys go nowhere until you close this.`;
      context.notice(UNSEEN_TITLE, detail);
    });
    this.news = new ClientWatch(viewer, {
      called: () => this.standIn.answerCall(),
      message: (text) => context.toast({ level: 'info', text, isFromTmux: true }),
      copied: (text) => context.emit('signal', { pane: 0, signal: { kind: 'clipboard', text } }),
      stale: () => void this.keysAndStatus.refreshKeys(),
      keyTable: (table) => {
        context.emit('keyTable', { table });
        this.keysAndStatus.refreshStatus();
      },
    });
    this.standIn = new StandIn({
      ...{ context, viewer, jobs: this.jobs, localProgram: owner.localProgram },
      size: () => context.size(),
      closeUnseen: () => this.unseen.check(),
      catchUp: (table) => {
        if (table !== undefined && table !== this.keysAndStatus.keys?.rootTable) context.emit('keyTable', { table });
        if (table !== undefined) this.news.lookSoon();
        return Promise.all([
          viewer.refresh(),
          this.news.look(),
          table !== undefined && this.keysAndStatus.refreshKeys(),
        ]);
      },
    });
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

  audienceChanged(): void {
    this.viewer.resize();
    const size = this.context.size();
    if (differs(this.standInSize, size)) this.standIn.resize();
    this.standInSize = size;
    const { tmuxAdditions } = this.context.settings();
    const hasChanged = tmuxAdditions !== this.wantedAdditions;
    this.wantedAdditions = tmuxAdditions;
    if (hasChanged && this.isAttached) void this.keysAndStatus.refreshKeys();
    this.giveColors();
    for (const { id } of this.viewer.listing?.details.panes ?? []) this.viewer.mirror(id)?.demandChanged(false);
  }

  async listing(): Promise<Listing> {
    await this.viewer.refresh();
    if (this.viewer.ending || !this.viewer.listing) throw new NotAttachedError('The session is no longer attached');
    return this.viewer.listing;
  }

  /** Enter and control keys may start a script, which may have something to ask of us. */
  typing(pane: number, bytes: Uint8Array, send: () => Promise<unknown>): Promise<unknown> {
    this.lastAt.typing = performance.now();
    this.reclaimSize(pane);
    const sending = send();
    const mayStartScript = bytes.some((byte) => byte < 0x20);
    this.viewer.typed(pane);
    this.additions.typed(mayStartScript);
    if (mayStartScript) this.news.lookSoon();
    if (bytes.includes(0x0d) || !this.wantedAdditions) this.unseen.checkSoon();
    return sending;
  }

  async stage(): Promise<Stage> {
    const { context } = this;
    const { connection, audience } = context;
    return {
      connection,
      queue: this.viewer.queue,
      jobs: this.jobs,
      vocabulary: await this.keysAndStatus.vocabulary(),
      mayDraw: this.wantedAdditions,
      listing: () => this.listing(),
      lastListing: () => this.viewer.listing,
      dialog: (dialog) => audience.dialog(connection, dialog),
      toast: (toast) => context.toast(toast),
      pressInCopyMode: (pane, keys) => audience.pressInCopyMode(context.address(pane), keys),
      redraw: () => this.visible.forEach((pane) => this.viewer.mirror(pane)?.snapshot()),
      attend: (job, asStandIn) => this.unseen.during(asStandIn ? this.standIn.during(job) : job()),
    };
  }

  stop(): void {
    this.watch.stop();
    this.keysAndStatus.stop();
    this.news.stop();
    this.unseen.stop();
    this.standIn.stop();
    this.jobs.close('The session is no longer attached');
  }

  /** Under `window-size latest` a window follows the client that was typed in last, but tmux does not see our keys. */
  private reclaimSize(pane: number): void {
    const { windows = [], details } = this.viewer.listing ?? {};
    const window = windows.find(({ id, active_pane }) => id === details?.activeWindow && active_pane === pane);
    const size = this.context.size();
    if (!window || !size || (window.width === size.cols && window.height === size.rows)) return;
    if (performance.now() - this.reclaimedAt < RECLAIM_MS) return;
    this.reclaimedAt = performance.now();
    const selecting = ['if-shell', '-F', '#{==:#{window-size},latest}', 'select-window -t :'];
    this.viewer.queue.submit([selecting], undefined, 'nested');
  }

  private onAction(action: Action): void {
    if (action.event === 'exit') this.stop();
    if (action.event === 'session_changed' && !this.isAttached) this.onAttached();
    this.owner.action(action);
    if (action.event === 'windows_changed') this.giveColors();
    if (action.event === 'session_changed') this.additions.typed(true);
    if (action.event === 'session_changed' || action.event === 'session_renamed') this.keysAndStatus.refreshStatus();
  }

  private onAttached(): void {
    this.isAttached = true;
    this.owner.attached();
    this.watch.attached();
    this.keysAndStatus.start(this.viewer.poller, this.owner.remote, this.viewer.listing?.version ?? '');
    this.news.start();
    // If the link ends first, the next attachment tidies up.
    closeOrphanedWindows(this.viewer.queue, this.viewer.listing?.hiddenWindows ?? []).catch(() => undefined);
  }

  private onOther(event: ControlEvent): void {
    if (event.type === 'outside') this.owner.outside(event.bytes);
    if (event.type === 'block') this.jobs.heard(event.lines[0] ?? '');
    if (event.type === 'block' && event.lines[0] === RING_LINE) void this.news.look();
    if (event.type !== 'notification') return;
    const { context } = this;
    if (event.name === 'message') context.toast({ level: 'info', text: withoutStyles(event.rest), isFromTmux: true });
    if (event.name === 'config-error') context.toast({ level: 'error', sticky: true, text: event.rest });
    if (event.name === 'pane-mode-changed') {
      context.emit('modeChanged', { pane: parseId(event.rest) });
      void this.news.look(true);
    }
    if (/window-close$/.test(event.name) || (event.name === 'layout-change' && this.losesPane(event.rest)))
      this.lastAt.paneClosed = performance.now();
    if (event.name.startsWith('client-')) this.standIn.examineSoon();
  }

  private losesPane(layoutChange: string): boolean {
    const [id, layout] = layoutChange.split(' ');
    const window = this.viewer.listing?.windows.find((one) => `@${one.id}` === id);
    return !!window && !!layout && leavesOf(parseLayout(layout).tree).length < leavesOf(window.layout).length;
  }

  /** From 3.5, tmux answers a program's question about the colours with what a client has told it for that pane. */
  private giveColors(): void {
    const colors = this.context.audience.colors();
    const { listing, queue } = this.viewer;
    if (!colors || !listing || !versionAtLeast(listing.version, 3, 5)) return;
    const isNewTheme = this.colors !== undefined && differs(this.colors, colors);
    if (isNewTheme) this.coloredPanes.clear();
    this.colors = colors;
    const rgb = (hex: string): string => hex.replace(/#(..)(..)(..)/, 'rgb:$1$1/$2$2/$3$3');
    for (const { id } of listing.details.panes.filter((pane) => !this.coloredPanes.has(pane.id))) {
      this.coloredPanes.add(id);
      const reports = [`10;${rgb(colors.foreground)}`, `11;${rgb(colors.background)}`];
      queue.submit(reports.map((report) => ['refresh-client', '-r', `%${id}:\x1b]${report}\x07`]));
      if (isNewTheme && versionAtLeast(listing.version, 3, 6)) queue.submit(touchingStyle(id), () => undefined);
    }
  }
}
