import type { Launch, Target } from '../../shared/model/target';
import type { Backend } from './backend';
import { SessionContext, type Audience, type EventBus } from './events';
import { ShellBackend } from './shell/shell-backend';
import { SpawnedBackend } from './tmux/spawned-backend';
import { TakeoverBackend } from './tmux/takeover-backend';

export type Opening = Extract<Launch, { kind: 'tmux' | 'shell' }>;

export function sameTarget(a: Target, b: Target): boolean {
  return (['ssh', 'ssh_config', 'socket_name', 'socket_path', 'session'] as const).every((key) => a[key] === b[key]);
}

/** The open connections, in the order of their tabs. */
export class Registry {
  private readonly connections = new Map<number, Backend>();
  private lastId = 0;
  private focusedId = 0;

  constructor(
    private readonly bus: EventBus,
    private readonly audience: Audience,
  ) {}

  get all(): Backend[] {
    return [...this.connections.values()];
  }

  /** Those that have tabs. */
  get shown(): Backend[] {
    return this.all.filter((connection) => !connection.info.hidden);
  }

  get focused(): Backend | undefined {
    return this.connections.get(this.focusedId) ?? this.shown.at(-1);
  }

  /** What to open again at the next start, by connection. */
  get openings(): Map<number, Opening> {
    const openings = new Map<number, Opening>();
    for (const [id, backend] of this.connections) {
      if (backend instanceof SpawnedBackend && backend.isWorthRestoring)
        openings.set(id, { kind: 'tmux', target: backend.target });
      // A command is never run again unasked.
      if (backend instanceof ShellBackend && backend.command.length === 0 && backend.info.state !== 'closed')
        openings.set(id, { kind: 'shell', command: [] });
    }
    return openings;
  }

  get(id: number): Backend | undefined {
    return this.connections.get(id);
  }

  open(opening: Opening, cwd: string): Backend {
    return opening.kind === 'shell' ? this.openShell(opening.command, cwd) : this.connect(opening.target, cwd);
  }

  /** Opens again what `openings` gave in the last run. */
  restore(opening: Opening, cwd: string, asksFirst: boolean): Backend {
    if (opening.kind === 'shell') return this.openShell([], cwd);
    const backend = this.addSpawned(opening.target, cwd);
    backend.restore(asksFirst);
    return backend;
  }

  /** A new session. A closed connection to one of that name gives it its place. */
  makeSession(target: Target, cwd: string): SpawnedBackend {
    const closed = this.all.find(
      (other) => other instanceof SpawnedBackend && other.info.state === 'closed' && sameTarget(other.target, target),
    );
    const backend = closed instanceof SpawnedBackend ? this.bringForward(closed) : this.addSpawned(target, cwd);
    backend.make();
    return backend;
  }

  /** A session that is already open is brought to the front instead. */
  connect(target: Target, cwd: string, chooseSession = false): Backend {
    // Without a session's name, any open session of that server will do.
    const isMeant = ({ target: open, info }: SpawnedBackend): boolean =>
      target.session === undefined
        ? !chooseSession && info.state !== 'closed' && sameTarget({ ...open, session: undefined }, target)
        : sameTarget(open, target);
    const existing = this.all.filter((other) => other instanceof SpawnedBackend).find(isMeant);
    if (existing) {
      // Unlike a retry, this asks for the session whether or not it still exists.
      if (existing.info.state === 'closed') existing.open();
      else existing.retry();
      return this.bringForward(existing);
    }
    const connection = this.addSpawned(target, cwd);
    connection.open(chooseSession);
    return connection;
  }

  openShell(command: string[], cwd: string): ShellBackend {
    const shell: ShellBackend = new ShellBackend(command, cwd, this.newContext(), {
      takeOver: (lender) => this.add(new TakeoverBackend(lender, this.newContext()), shell.info.id),
      takeoverEnded: (guest) => {
        const hadFocus = this.focused === guest;
        this.remove(guest);
        if (hadFocus) this.bringForward(shell);
      },
      exited: () => this.close(shell),
      openAnother: () => this.openShell([], shell.folder),
    });
    this.add(shell).replay();
    return shell;
  }

  /** The user has moved the focus. */
  noteFocus(id: number): void {
    this.focusedId = id;
  }

  bringForward<Wanted extends Backend>(backend: Wanted): Wanted {
    this.focusedId = backend.info.id;
    this.bus.emit({ type: 'wanted', connection: backend.info.id });
    return backend;
  }

  close(backend: Backend): void {
    backend.dispose();
    // A takeover goes once tmux has handed the terminal back to its shell.
    if (!(backend instanceof TakeoverBackend)) this.remove(backend);
  }

  private addSpawned(target: Target, cwd: string): SpawnedBackend {
    const backend = new SpawnedBackend(target, cwd, this.newContext(), ({ title, detail }) => {
      const connection = this.openShell([], cwd).info.id;
      this.close(backend);
      const text = `${title}, so this is a plain shell. ${detail}`;
      this.bus.emit({ type: 'toast', connection, toast: { level: 'error', sticky: true, text } });
    });
    return this.add(backend);
  }

  private newContext(): SessionContext {
    return new SessionContext(++this.lastId, this.bus, this.audience);
  }

  private add<Added extends Backend>(backend: Added, beside?: number): Added {
    this.connections.set(backend.info.id, backend);
    this.bus.emit({ type: 'opened', connection: backend.info.id, beside });
    return this.bringForward(backend);
  }

  private remove({ info }: Backend): void {
    this.connections.delete(info.id);
    this.bus.emit({ type: 'closed', connection: info.id });
  }
}
