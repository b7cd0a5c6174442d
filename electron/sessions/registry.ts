import type { ConnectionInfo } from '../../shared/model/connection';
import type { Launch, Target } from '../../shared/model/target';
import { TakeoverBackend } from './tmux/takeover-backend';
import type { Backend, SessionContext } from './backend';
import { SpawnedBackend } from './tmux/spawned-backend';
import { ShellBackend } from './shell/shell-backend';

export type Opening = Exclude<Launch, { kind: 'restore' }>;

export function sameTarget(a: Target, b: Target): boolean {
  return (['ssh', 'ssh_config', 'socket_name', 'socket_path', 'session'] as const).every((key) => a[key] === b[key]);
}

/** The open connections, in the order of their tabs. */
export class Registry {
  private readonly connections = new Map<number, Backend>();
  private lastId = 0;
  private focusedId = 0;

  constructor(
    private readonly context: SessionContext,
    private readonly onEmpty: () => void,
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

  get links(): ConnectionInfo[] {
    return this.all.map((connection) => connection.info);
  }

  /** What to open again at the next start. */
  get openings(): Opening[] {
    return this.all.flatMap((connection): Opening[] => {
      if (connection instanceof SpawnedBackend)
        return connection.isWorthRestoring ? [{ kind: 'tmux', target: connection.target }] : [];
      if (connection.info.state === 'closed') return [];
      // A command is never run again unasked.
      return connection instanceof ShellBackend && connection.command.length === 0
        ? [{ kind: 'shell', command: [] }]
        : [];
    });
  }

  get(id: number): Backend | undefined {
    return this.connections.get(id);
  }

  open(opening: Opening, cwd: string): Backend {
    return opening.kind === 'shell' ? this.openShell(opening.command, cwd) : this.connect(opening.target, cwd);
  }

  /** Opens again what `openings` gave in the last run. */
  restore(openings: Opening[], cwd: string): void {
    for (const opening of openings) {
      if (opening.kind === 'shell') this.openShell([], cwd);
      else this.addSpawned(opening.target, cwd).restore();
    }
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
      return this.add(existing);
    }
    const connection = this.addSpawned(target, cwd);
    connection.open(chooseSession);
    return connection;
  }

  openShell(command: string[], cwd: string): ShellBackend {
    const shell: ShellBackend = new ShellBackend(++this.lastId, command, cwd, this.context, {
      takeOver: (lender) => this.add(new TakeoverBackend(++this.lastId, lender, this.context)),
      takeoverEnded: (guest) => {
        const hadFocus = this.focused === guest;
        this.connections.delete(guest.info.id);
        if (hadFocus) this.add(shell);
        else this.context.changed();
      },
      exited: () => this.close(shell),
    });
    this.add(shell).replay();
    return shell;
  }

  /** The window has moved the focus. */
  noteFocus(id: number): void {
    this.focusedId = id;
  }

  close(connection: Backend): void {
    connection.dispose();
    // That one goes once tmux has handed the terminal back to its shell.
    if (connection instanceof TakeoverBackend) return;
    this.connections.delete(connection.info.id);
    this.context.changed();
    if (this.connections.size === 0) this.onEmpty();
  }

  private addSpawned(target: Target, cwd: string): SpawnedBackend {
    const connection = new SpawnedBackend(++this.lastId, target, cwd, this.context, ({ title, detail }) => {
      this.openShell([], cwd);
      this.close(connection);
      this.context.window.tell('toast', {
        level: 'error',
        sticky: true,
        text: `${title}, so this is a plain shell. ${detail}`,
      });
    });
    return this.add(connection);
  }

  private add<Added extends Backend>(connection: Added): Added {
    this.connections.set(connection.info.id, connection);
    this.focusedId = connection.info.id;
    this.context.window.tell('links', { links: this.links, focus: this.focusedId });
    this.context.changed();
    return connection;
  }
}
