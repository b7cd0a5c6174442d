import { execFile } from 'node:child_process';
import { readlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import { basename } from 'node:path';
import { SHELL_ID, type ConnectionInfo } from '../../../shared/model/connection';
import type { Operation } from '../../../shared/model/operations';
import type { GridSize, PaneDemand, PaneSignal, SessionView } from '../../../shared/model/session';
import { OutputFilter } from '../../tmux/mirror/output-filter';
import { differs } from '../../tmux/model/changes';
import { CHILD_ENVIRONMENT } from '../../transport/environment';
import { LOCAL_SHELL, type HostShell } from '../../transport/host-shell';
import { spawnPty, withUtf8Erase, type Pty } from '../../transport/pty';
import { RecentBytes } from '../../transport/recent-bytes';
import { isShell, NEEDS_TMUX, NotAttachedError, type Backend } from '../backend';
import type { SessionContext } from '../events';
import type { Lender, TakeoverBackend } from '../tmux/takeover-backend';
import { shellView } from './shell-view';
import { TakeoverDetector } from './takeover';

export interface ShellListener {
  takeOver(lender: Lender): TakeoverBackend;
  takeoverEnded(guest: TakeoverBackend): void;
  /** The shell ended in the ordinary way, and its tab can go. */
  exited(): void;
  openAnother(): void;
}

/** A shell has no tmux to redraw it from, so this much is kept for a page that reloads, or another window. */
const REPLAY_BYTES = 4 * 1024 * 1024;
const CLEAR_HISTORY = Buffer.from('\x1b[3J');
const UNPARSED_BYTES = { pauseAbove: 512 * 1024, resumeBelow: 64 * 1024 };
/** A shell that fails sooner than this has something to say. */
const START_UP_MS = 2000;
const ACTIVITY_MS = 500;

function loginShell({ shell, shellArgs }: { shell: string; shellArgs: string[] }): string[] {
  if (shell !== '') return [shell, ...shellArgs];
  const login = process.platform === 'darwin' ? ['-l'] : [];
  return [process.env.SHELL || userInfo().shell || '/bin/sh', ...login, ...shellArgs];
}

/** An ordinary shell or command on a pty, which a typed `tmux -CC` can borrow. */
export class ShellBackend implements Backend {
  info: ConnectionInfo;
  demand: PaneDemand = { loaded: [], visible: [] };
  private readonly pty: Pty;
  private readonly filter = new OutputFilter('shell', (signal) => this.onSignal(signal));
  private readonly detector: TakeoverDetector;
  private readonly startedAt = performance.now();
  private readonly recent = new RecentBytes(REPLAY_BYTES);
  private unparsedBytes = 0;
  private lastActivityAt = 0;
  private size: GridSize;
  private reportedFolder: string | undefined;
  private guest: TakeoverBackend | undefined;

  constructor(
    readonly command: string[],
    private readonly startFolder: string,
    private readonly context: SessionContext,
    private readonly listener: ShellListener,
  ) {
    const program = command.length > 0 ? command : loginShell(context.settings());
    this.info = {
      id: context.connection,
      kind: 'shell',
      abilities: ['newTab', 'clearHistory'],
      state: 'shell',
      host: null,
      name: basename(program[0]!),
    };
    this.size = context.size() ?? { cols: 80, rows: 24 };
    this.detector = new TakeoverDetector({
      show: (bytes) => this.show(bytes),
      write: (text) => this.pty.write(text),
      shellIsInFront: () =>
        command.length === 0 && this.shellIsInFront() && this.pty.foreground.endsWith(basename(program[0]!)),
      confirmed: (opening) => this.lendToTmux(opening),
    });
    this.pty = spawnPty(withUtf8Erase(program), startFolder, this.size, {
      data: (bytes) => (this.guest ? this.guest.feed(bytes) : this.detector.push(bytes)),
      exit: (code) => this.onExit(code),
    });
    this.pty.resize(this.size, context.audience.cellSize());
  }

  get view(): SessionView {
    return shellView(this.info.name, this.size);
  }

  get pid(): number {
    return this.pty.pid;
  }

  get foreground(): string {
    return basename(this.pty.foreground);
  }

  /** The shell's current folder, as well as it can be known. */
  get folder(): string {
    try {
      return readlinkSync(`/proc/${this.pty.pid}/cwd`);
    } catch {
      return this.reportedFolder ?? this.startFolder;
    }
  }

  replay(): void {
    this.context.emit('view', { view: this.view });
  }

  perform({ kind }: Operation): Promise<void> {
    if (kind === 'newTab') this.listener.openAnother();
    else if (kind === 'clearHistory') this.recent.add(CLEAR_HISTORY);
    else throw new Error(NEEDS_TMUX);
    return Promise.resolve();
  }

  rename(name: string): void {
    if (name === '' || name === this.info.name) return;
    this.update({ name });
    this.replay();
  }

  setDemand(demand: PaneDemand): void {
    const gainedTerminal = this.demand.loaded.length === 0 && demand.loaded.length > 0;
    this.demand = demand;
    if (demand.loaded.length === 0) this.parsed(SHELL_ID, this.unparsedBytes);
    if (!gainedTerminal) return;
    const paint = {
      kind: 'snapshot',
      ...this.size,
      historySize: 0,
      historyTrimmed: false,
      knowsPasteMode: true,
    } as const;
    this.context.emit('redraw', {
      pane: SHELL_ID,
      paint,
      bytes: this.recent.bytes,
    });
  }

  audienceChanged(): void {
    const size = this.context.size();
    if (!size || !differs(this.size, size)) return;
    this.size = size;
    this.replay();
    this.pty.resize(size, this.context.audience.cellSize());
  }

  snapshotFor(): Promise<void> {
    return Promise.resolve();
  }

  parsed(_pane: number, byteCount: number): void {
    this.unparsedBytes = Math.max(0, this.unparsedBytes - byteCount);
    if (this.unparsedBytes < UNPARSED_BYTES.resumeBelow) this.pty.setPaused(false);
  }

  send(_pane: number, bytes: Uint8Array): Promise<void> {
    if (this.info.state === 'closed' || this.guest) throw new NotAttachedError('The shell is not taking input');
    this.pty.write(Buffer.from(bytes));
    return Promise.resolve();
  }

  answerPane(_pane: number, text: string): void {
    if (!this.guest) this.pty.write(text);
  }

  paste(pane: number, text: string): Promise<void> {
    return this.context.audience.pasteIntoShell(this.context.address(pane), text);
  }

  runningPrograms(): Promise<string[]> {
    return Promise.resolve(
      this.info.state === 'closed' || this.shellIsInFront() ? [] : [basename(this.pty.foreground)],
    );
  }

  hostShell(): HostShell {
    return LOCAL_SHELL;
  }

  folderOf(): Promise<string> {
    return Promise.resolve(this.folder);
  }

  portForwards(): undefined {
    return undefined;
  }

  runScript(script: string): Promise<string[]> {
    return new Promise((resolve) =>
      execFile('/bin/sh', ['-c', script], { env: CHILD_ENVIRONMENT, maxBuffer: Infinity }, (_error, printed) =>
        resolve(printed.split('\n')),
      ),
    );
  }

  dispose(): void {
    this.guest?.abandon('Detached');
    this.detector.giveUp();
    this.pty.kill();
  }

  private shellIsInFront(): boolean {
    return isShell(this.pty.foreground);
  }

  private show(raw: Buffer): void {
    const display = this.filter.push(raw);
    this.recent.add(display);
    this.context.emit('output', { pane: SHELL_ID, output: { raw, display } });
    if (this.demand.loaded.length > 0) this.unparsedBytes += display.length;
    if (this.unparsedBytes > UNPARSED_BYTES.pauseAbove) this.pty.setPaused(true);
    if (this.demand.visible.length === 0 && performance.now() - this.lastActivityAt > ACTIVITY_MS) {
      this.lastActivityAt = performance.now();
      this.onSignal({ kind: 'activity' });
    }
  }

  private onSignal(signal: PaneSignal): void {
    if (signal.kind === 'directory') this.reportedFolder = folderOfUrl(signal.text);
    if (signal.kind === 'title') this.rename(signal.text);
    else this.context.emit('signal', { pane: SHELL_ID, signal });
  }

  private lendToTmux(opening: Buffer): void {
    const program = basename(this.pty.foreground);
    const guest = this.listener.takeOver({
      program,
      programIsGone: () => !isShell(program) && this.shellIsInFront(),
      write: (text) => this.pty.write(text),
      giveBack: (bytes) => {
        this.guest = undefined;
        this.update({ hidden: false });
        this.listener.takeoverEnded(guest);
        this.detector.push(bytes);
      },
    });
    this.guest = guest;
    this.update({ hidden: true });
    guest.feed(opening);
  }

  private onExit(code: number): void {
    this.guest?.abandon();
    this.detector.giveUp();
    const isWorthReading = this.command.length > 0 || performance.now() - this.startedAt < START_UP_MS;
    if (code === 0 || !isWorthReading) return this.listener.exited();
    this.update({ state: 'closed', problem: { title: `${this.info.name} exited with status ${code}`, detail: '' } });
  }

  private update(change: Partial<ConnectionInfo>): void {
    this.info = { ...this.info, ...change };
    this.context.emit('changed', {});
  }
}

function folderOfUrl(url: string): string | undefined {
  try {
    return decodeURIComponent(new URL(url).pathname);
  } catch {
    return undefined;
  }
}
