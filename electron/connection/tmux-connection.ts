import { log } from '../log/log';
import type { Action } from '../../shared/actions';
import type { LinkInfo } from '../../shared/link';
import type { SearchHit } from '../../shared/search';
import type { PaneDemand } from '../../shared/session';
import type { CopyReport } from '../../shared/stand-in';
import { windowsChanged } from '../tmux/changes';
import type { Listing } from '../tmux/listing';
import type { CommandQueue } from '../tmux/queue';
import { NotAttachedError, type Connection, type Surroundings } from './connection';
import { pasteText, typeBytes, typeKey } from './pane-input';
import { previewPane, programsIn, searchPanes, stepCopyMode, type Preview } from './pane-queries';
import type { StandIn } from './stand-in/stand-in';
import { createSession, runArguments, runForUser } from './user-commands';
import { Visit, type VisitOwner } from './visit';

type VisitHooks = Omit<VisitOwner, 'connection' | 'action' | 'attached' | 'roundTrip' | 'doubt'> & {
  attached?(): void;
  exited(reason: string): void;
};

/** A tmux session across its visits: hands each request to the current one. A subclass starts and ends them. */
export abstract class TmuxConnection implements Connection {
  demand: PaneDemand = { loaded: [], visible: [] };
  protected visit: Visit | undefined;
  private lastListing: Listing | undefined;

  constructor(
    public link: LinkInfo,
    protected readonly surroundings: Surroundings,
  ) {}

  abstract dispose(): void;

  get view(): Listing | undefined {
    return (this.lastListing = this.visit?.viewer.listing ?? this.lastListing);
  }

  get queue(): CommandQueue {
    return this.live.viewer.queue;
  }

  /** Undefined while there is no link. */
  get standIn(): StandIn | undefined {
    return this.link.state === 'attached' ? this.visit?.standIn : undefined;
  }

  /** The session as it is once every command so far has run. */
  listing(): Promise<Listing> {
    return this.live.listing();
  }

  replay(): void {
    const { view, link } = this;
    if (!view) return;
    this.surroundings.window.tell('details', { connection: link.id, details: view.details });
    this.surroundings.window.tell('action', { connection: link.id, action: windowsChanged(view) });
    this.visit?.chrome.replay();
    this.visit?.standIn.replay();
  }

  setDemand(demand: PaneDemand): void {
    this.demand = demand;
    this.visit?.setDemand(demand);
  }

  surroundingsChanged(): void {
    this.visit?.surroundingsChanged();
  }

  snapshotFor(panes: number[]): Promise<unknown> {
    return Promise.all(panes.flatMap((pane) => this.visit?.viewer.mirror(pane)?.freshSnapshot() ?? []));
  }

  parsed(pane: number, byteCount: number): void {
    this.visit?.viewer.mirror(pane)?.parsed(byteCount);
  }

  audited(pane: number, matched: boolean): void {
    if (!matched) log('info', `connection ${this.link.id}: an audit repairs pane ${pane}`);
    this.visit?.viewer.mirror(pane)?.audited(matched);
  }

  woke(): void {
    this.visit?.watch.woke();
  }

  send(pane: number, bytes: Uint8Array): Promise<unknown> {
    return typeBytes(this.live, pane, bytes);
  }

  sendKey(pane: number, name: string, plain?: Uint8Array): Promise<unknown> {
    return typeKey(this.live, pane, name, plain);
  }

  paste(pane: number, text: string): Promise<unknown> {
    return pasteText(this.live.viewer, pane, text);
  }

  /** Runs one command, and resolves to what it printed once its effects have reached the window. */
  async tmux(args: string[]): Promise<string[]> {
    return runArguments(this.live, args);
  }

  runBinding(table: string, key: string): Promise<void> {
    return runForUser(this.live, this.live.chrome.keys?.tables.get(table)?.get(key)?.command ?? '', key);
  }

  runForUser(command: string): Promise<void> {
    return runForUser(this.live, command);
  }

  newSession(name: string): Promise<void> {
    return createSession(this.live, name, this.surroundings.settings().scrollback);
  }

  setKeyTable(table: string): void {
    if (this.link.state === 'attached' && this.live.news.setKeyTable(table)) this.live.chrome.refreshStatus();
  }

  stepCopyMode(pane: number, commands: string[][]): Promise<CopyReport | undefined> {
    return stepCopyMode(this.live, pane, commands);
  }

  previewPane(pane: number): Promise<Preview> {
    return previewPane(this.queue, pane);
  }

  refreshKeys(): Promise<void> {
    return this.live.chrome.refreshKeys();
  }

  runningPrograms(panes: number[]): Promise<string[]> {
    return programsIn(this.queue, panes);
  }

  search(query: string): Promise<SearchHit[]> {
    return searchPanes(this.live, query, this.surroundings.settings().scrollback);
  }

  detach(): void {
    this.queue.submit([['detach-client']]);
  }

  protected update(change: Partial<LinkInfo>): void {
    this.link = { ...this.link, ...change };
    this.surroundings.changed();
  }

  protected startVisit(hooks: VisitHooks): Visit {
    this.endVisit();
    const onAction = (action: Action): void => {
      if (action.event === 'exit') return hooks.exited(action.data);
      this.surroundings.action(this.link.id, action);
      if (action.event === 'session_changed' || action.event === 'session_renamed')
        this.update({ name: action.data.name });
    };
    const owner: VisitOwner = {
      ...hooks,
      connection: this.link.id,
      action: onAction,
      roundTrip: (roundTripMs) => roundTripMs !== this.link.roundTripMs && this.update({ roundTripMs }),
      doubt: (isSilent) => this.update({ isSilent }),
      attached: () => {
        this.update({ state: 'attached', problem: undefined, question: undefined, retryAt: undefined });
        hooks.attached?.();
      },
    };
    this.visit = new Visit(owner, this.surroundings);
    this.visit.setDemand(this.demand);
    return this.visit;
  }

  protected endVisit(): void {
    this.lastListing = this.view;
    this.visit?.stop();
    this.visit = undefined;
  }

  protected announceExit(reason: string): void {
    this.surroundings.action(this.link.id, { event: 'exit', id: 0, data: reason });
  }

  private get live(): Visit {
    if (this.visit && !this.visit.viewer.ending && this.link.state === 'attached') return this.visit;
    throw new NotAttachedError(`The connection is not attached (${this.link.problem?.title ?? this.link.state})`);
  }
}
