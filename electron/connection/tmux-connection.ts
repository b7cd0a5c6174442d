import type { Action } from '../../shared/actions';
import type { LinkInfo } from '../../shared/link';
import { compileQuery, MAX_SEARCH_HITS, searchLines, type SearchHit } from '../../shared/search';
import type { PaneDemand } from '../../shared/session';
import { literalFormat } from '../../shared/tmux-text';
import { showOutput } from '../tmux/bindings/context';
import { startRun } from '../tmux/bindings/runner';
import { literalWord, parseStatements } from '../tmux/bindings/syntax';
import { windowsChanged } from '../tmux/changes';
import { paste, sendBytes, sendKey } from '../tmux/input';
import type { Listing } from '../tmux/listing';
import { creationCommands } from '../tmux/new-session';
import { newNonce, type CommandQueue } from '../tmux/queue';
import { commandLine, freeText } from '../tmux/quote';
import { isShell, NotAttachedError, type Connection, type Surroundings } from './connection';
import { Visit, type VisitOwner } from './visit';

type VisitHooks = Omit<VisitOwner, 'connection' | 'action' | 'attached' | 'roundTrip'> & {
  attached?(): void;
  exited(reason: string): void;
};

/** What can be done with a tmux session. How it is reached, and what happens when the link ends, is up to a subclass. */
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
    this.visit?.viewer.mirror(pane)?.audited(matched);
  }

  woke(): void {
    this.visit?.watch.woke();
  }

  send(pane: number, bytes: Uint8Array): Promise<unknown> {
    const mode = this.view?.details.panes.find(({ id }) => id === pane)?.mode;
    if (!mode) return this.typing(pane, sendBytes(this.queue, pane, bytes));
    // Keys would drive a mode that nobody here can see, and some open prompts that hang the client.
    if (/^[q\x1b\x03]$/.test(Buffer.from(bytes).toString())) return this.tmux(['copy-mode', '-q', '-t', `%${pane}`]);
    throw new Error(`Pane ${pane} is in tmux's ${mode}; q or Escape leaves it`);
  }

  sendKey(pane: number, name: string): Promise<unknown> {
    return this.typing(pane, sendKey(this.queue, pane, name));
  }

  paste(pane: number, text: string): Promise<unknown> {
    const { panes = [], broadcasting = [] } = this.view?.details ?? {};
    const window = panes.find(({ id }) => id === pane)?.window ?? -1;
    // tmux broadcasts keys, but not pastes.
    const targets = broadcasting.includes(window)
      ? panes.filter((other) => other.window === window).map(({ id }) => id)
      : [pane];
    return paste(this.queue, targets, text);
  }

  /** Runs one command, and resolves to what it printed once its effects have reached the window. */
  async tmux(args: string[]): Promise<string[]> {
    const run = startRun(this.live.stage);
    await run.execute([args.map(literalWord)]);
    await run.published;
    return run.output;
  }

  /** Runs a key's binding. Resolves to the key table that the binding switched to. */
  runBinding(table: string, key: string): Promise<string | undefined> {
    return this.runForUser(this.live.chrome.keys?.tables.get(table)?.get(key)?.command ?? '', key);
  }

  async runForUser(command: string, key?: string): Promise<string | undefined> {
    const visit = this.live;
    const run = startRun(visit.stage, key);
    await run.execute(parseStatements(command));
    await Promise.all([run.published, /source|bind|prompt|run/.test(command) && visit.chrome.refreshKeys()]);
    visit.chrome.refreshStatus();
    await showOutput(run, /^(command-prompt|confirm)/.test(command) ? 'Output' : command);
    return run.nextTable;
  }

  /** Creates a session on the same server and switches to it. */
  async newSession(name: string): Promise<void> {
    const [before, after] = creationCommands(this.surroundings.settings().scrollback);
    const create = commandLine([
      ['new-session', '-c', '#{pane_current_path}', ...(name ? ['-s', literalFormat(name)] : [])],
    ]);
    await Promise.all([
      this.queue.run([['if-shell', '-F', '1', `${before} ${create} ${after}`]], 'nested'),
      this.listing(),
    ]);
  }

  /** Feeds the newest paste buffer to a shell command on the server, as `copy-pipe` does. */
  async pipeBuffer(command: string): Promise<void> {
    const file = `.${newNonce()}`;
    const quoted = `#{q:socket_path}${file}`;
    await this.queue.run([
      ['run-shell', `umask 077; : >${quoted}`],
      ['save-buffer', `#{socket_path}${file}`],
      ['run-shell', '-b', `{ rm -f ${quoted}; (${command}\n); } <${quoted} >/dev/null 2>&1; true`],
    ]);
  }

  refreshKeys(): Promise<void> {
    return this.live.chrome.refreshKeys();
  }

  async runningPrograms(panes: number[]): Promise<string[]> {
    const format = `#{?pane_dead,,${freeText('pane_current_command')}}`;
    const programs = await this.queue.run(panes.map((pane) => ['display-message', '-p', '-t', `%${pane}`, format]));
    return programs.filter((program) => program !== '' && !isShell(program));
  }

  /** Searches tmux's copy, which covers the panes that have no terminal. */
  async search(query: string): Promise<SearchHit[]> {
    const pattern = compileQuery(query);
    const start = String(-this.surroundings.settings().scrollback);
    const searches = (await this.listing()).details.panes.map(async ({ id }) => {
      const capture = ['capture-pane', '-p', '-J', '-S', start, '-t', `%${id}`];
      // A pane may close meanwhile.
      return searchLines(id, await this.queue.run([capture], 'untrusted').catch(() => []), pattern);
    });
    return (await Promise.all(searches)).flat().slice(0, MAX_SEARCH_HITS);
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

  private typing(pane: number, sending: Promise<unknown>): Promise<unknown> {
    this.visit?.viewer.mirror(pane)?.typed();
    return sending;
  }
}
