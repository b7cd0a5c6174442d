import type { Action } from '../../../shared/model/actions';
import type { ConnectionInfo } from '../../../shared/model/connection';
import type { Operation, TabSharing } from '../../../shared/model/operations';
import type { PaneDemand } from '../../../shared/model/session';
import type { CopyReport } from '../../../shared/model/stand-in';
import type { Target } from '../../../shared/model/target';
import type { SearchHit } from '../../../shared/text/search';
import { log } from '../../storage/log';
import { sendPastMode } from '../../tmux/keys/input';
import type { Listing } from '../../tmux/model/listing';
import type { HostJobs } from '../../tmux/protocol/host-jobs';
import type { CommandQueue } from '../../tmux/protocol/queue';
import type { HostShell } from '../../transport/host-shell';
import type { PortForwards } from '../../transport/port-forwards';
import { NotAttachedError, type Backend } from '../backend';
import type { SessionContext } from '../events';
import { Attachment, type AttachmentOwner } from './attachment';
import { commandsFor } from './operations';
import { pasteText, typeBytes, typeKey } from './pane-input';
import { previewPane, programsIn, searchPanes, stepCopyMode, tabSharing, type Preview } from './pane-queries';
import type { StandIn } from './stand-in/stand-in';
import { createSession, runArguments, runForUser } from './user-commands';

type AttachmentHooks = Omit<AttachmentOwner, 'action' | 'attached' | 'roundTrip' | 'doubt'> & {
  attached?(): void;
  exited(reason: string): void;
};

/** A tmux session across its attachments: hands each request to the current one. A subclass starts and ends them. */
export abstract class TmuxBackend implements Backend {
  demand: PaneDemand = { loaded: [], visible: [] };
  protected attachment: Attachment | undefined;
  private lastListing: Listing | undefined;

  constructor(
    public info: ConnectionInfo,
    readonly context: SessionContext,
  ) {}

  abstract dispose(): void;
  /** Where its server is, without the session. */
  abstract place(): Promise<Target>;
  abstract hostShell(): HostShell;
  abstract portForwards(): PortForwards | undefined;

  get view(): Listing | undefined {
    return (this.lastListing = this.attachment?.viewer.listing ?? this.lastListing);
  }

  get queue(): CommandQueue {
    return this.live.viewer.queue;
  }

  get isResting(): boolean {
    return this.attachment?.viewer.poller.isResting ?? false;
  }

  get jobs(): HostJobs {
    return this.live.jobs;
  }

  /** Undefined while there is no link. */
  get standIn(): StandIn | undefined {
    return this.info.state === 'attached' ? this.attachment?.standIn : undefined;
  }

  /** The session as it is once every command so far has run. */
  listing(): Promise<Listing> {
    return this.live.listing();
  }

  replay(): void {
    this.attachment?.keysAndStatus.replay();
    this.attachment?.standIn.replay();
  }

  setDemand(demand: PaneDemand): void {
    this.demand = demand;
    this.attachment?.setDemand(demand);
  }

  audienceChanged(): void {
    this.attachment?.audienceChanged();
  }

  snapshotFor(panes: number[]): Promise<unknown> {
    return Promise.all(panes.flatMap((pane) => this.attachment?.viewer.mirror(pane)?.freshSnapshot() ?? []));
  }

  parsed(pane: number, byteCount: number): void {
    this.attachment?.viewer.mirror(pane)?.parsed(byteCount);
  }

  audited(pane: number, matched: boolean): void {
    if (!matched) log('info', `connection ${this.info.id}: an audit repairs pane ${pane}`);
    this.attachment?.viewer.mirror(pane)?.audited(matched);
  }

  woke(): void {
    this.attachment?.watch.woke();
  }

  send(pane: number, bytes: Uint8Array): Promise<unknown> {
    return typeBytes(this.live, pane, bytes);
  }

  sendKey(pane: number, name: string, plain?: Uint8Array): Promise<unknown> {
    return typeKey(this.live, pane, name, plain);
  }

  answerPane(pane: number, text: string): void {
    if (this.attachment)
      sendPastMode(this.attachment.viewer.queue, pane, text, this.view?.version ?? '').catch(() => undefined);
  }

  paste(pane: number, text: string): Promise<unknown> {
    return pasteText(this.live.viewer, pane, text);
  }

  /** Runs one command, and resolves to what it printed once its effects have reached the window. */
  async tmux(args: string[]): Promise<string[]> {
    return runArguments(this.live, args);
  }

  perform(operation: Operation): Promise<unknown> {
    return Promise.all(commandsFor(operation, this.live.viewer.listing!).map((command) => this.tmux(command)));
  }

  async folderOf(pane: number): Promise<string> {
    const folder = (
      await this.queue.run([['display-message', '-p', '-t', `%${pane}`, '#{pane_current_path}']], 'untrusted')
    ).join('\n');
    if (!folder.startsWith('/')) throw new Error('tmux does not know the folder of that pane');
    return folder;
  }

  async runScript(script: string): Promise<string[]> {
    return (await this.jobs.run(script, this.view?.version ?? '')).lines;
  }

  tabSharing(window: number): Promise<TabSharing> {
    return tabSharing(this.live, window);
  }

  runBinding(table: string, key: string): Promise<void> {
    return runForUser(this.live, this.live.keysAndStatus.keys?.tables.get(table)?.get(key)?.command ?? '', key);
  }

  runForUser(command: string): Promise<void> {
    return runForUser(this.live, command);
  }

  newSession(name: string): Promise<void> {
    return createSession(this.live, name, this.context.settings().scrollback);
  }

  setKeyTable(table: string): void {
    if (this.info.state === 'attached' && this.live.news.setKeyTable(table)) this.live.keysAndStatus.refreshStatus();
  }

  stepCopyMode(pane: number, commands: string[][]): Promise<CopyReport | undefined> {
    return stepCopyMode(this.live, pane, commands);
  }

  previewPane(pane: number): Promise<Preview> {
    return previewPane(this.queue, pane);
  }

  refreshKeys(): Promise<void> {
    return this.live.keysAndStatus.refreshKeys();
  }

  runningPrograms(panes: number[]): Promise<string[]> {
    return programsIn(this.queue, panes);
  }

  search(query: string): Promise<SearchHit[]> {
    return searchPanes(this.live, query, this.context.settings().scrollback);
  }

  detach(): void {
    const { keysAndStatus, viewer } = this.live;
    void keysAndStatus.refreshKeys().then(() => viewer.queue.submit([['detach-client']]));
  }

  isLosingPanes(withinMs: number): boolean {
    return performance.now() - (this.attachment?.lastAt.paneClosed ?? -Infinity) < withinMs;
  }

  show(change: Pick<ConnectionInfo, 'offer' | 'waitingCommands'>): void {
    this.update(change);
  }

  protected update(change: Partial<ConnectionInfo>): void {
    this.info = { ...this.info, ...change };
    this.context.emit('changed', {});
  }

  protected startAttachment(hooks: AttachmentHooks): Attachment {
    this.endAttachment();
    const onAction = (action: Action): void => {
      if (action.event === 'exit') return hooks.exited(action.data);
      this.context.emit('action', { action });
      if (action.event === 'session_changed' || action.event === 'session_renamed')
        this.update({ name: action.data.name });
    };
    const owner: AttachmentOwner = {
      ...hooks,
      action: onAction,
      roundTrip: (roundTripMs) => roundTripMs !== this.info.roundTripMs && this.update({ roundTripMs }),
      doubt: (isSilent) => this.update({ isSilent }),
      attached: () => {
        this.update({ state: 'attached', problem: undefined, question: undefined, retryAt: undefined });
        hooks.attached?.();
      },
    };
    this.attachment = new Attachment(owner, this.context);
    this.attachment.setDemand(this.demand);
    return this.attachment;
  }

  protected endAttachment(): void {
    this.lastListing = this.view;
    this.attachment?.stop();
    this.attachment = undefined;
  }

  protected announceExit(reason: string): void {
    this.context.emit('action', { action: { event: 'exit', id: 0, data: reason } });
  }

  private get live(): Attachment {
    if (this.attachment && !this.attachment.viewer.ending && this.info.state === 'attached') return this.attachment;
    throw new NotAttachedError(`The connection is not attached (${this.info.problem?.title ?? this.info.state})`);
  }
}
