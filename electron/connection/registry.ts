import type { LinkInfo } from '../../shared/link';
import type { Launch, Target } from '../../shared/target';
import { BorrowedConnection } from './borrowed-connection';
import type { Connection, Surroundings } from './connection';
import { DialedConnection } from './dialed-connection';
import { ShellConnection } from './shell-connection';

export type Opening = Exclude<Launch, { kind: 'restore' }>;

export function sameTarget(a: Target, b: Target): boolean {
  return (['ssh', 'ssh_config', 'socket_name', 'socket_path', 'session'] as const).every((key) => a[key] === b[key]);
}

/** The open connections, in the order of their tabs. */
export class Registry {
  private readonly connections = new Map<number, Connection>();
  private lastId = 0;
  private focusedId = 0;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly onEmpty: () => void,
  ) {}

  get all(): Connection[] {
    return [...this.connections.values()];
  }

  /** Those that have tabs. */
  get shown(): Connection[] {
    return this.all.filter((connection) => !connection.link.hidden);
  }

  get focused(): Connection | undefined {
    return this.connections.get(this.focusedId) ?? this.shown.at(-1);
  }

  get links(): LinkInfo[] {
    return this.all.map((connection) => connection.link);
  }

  /** What to open again at the next start. */
  get openings(): Opening[] {
    return this.all.flatMap((connection): Opening[] => {
      if (connection instanceof DialedConnection)
        return connection.isWorthRestoring ? [{ kind: 'tmux', target: connection.target }] : [];
      if (connection.link.state === 'closed') return [];
      // A command is never run again unasked.
      return connection instanceof ShellConnection && connection.command.length === 0
        ? [{ kind: 'shell', command: [] }]
        : [];
    });
  }

  get(id: number): Connection | undefined {
    return this.connections.get(id);
  }

  open(opening: Opening, cwd: string): Connection {
    return opening.kind === 'shell' ? this.openShell(opening.command, cwd) : this.connect(opening.target, cwd);
  }

  /** Opens again what `openings` gave in the last run. */
  restore(openings: Opening[], cwd: string): void {
    for (const opening of openings) {
      if (opening.kind === 'shell') this.openShell([], cwd);
      else this.addDialed(opening.target, cwd).restore();
    }
  }

  /** A session that is already open is brought to the front instead. */
  connect(target: Target, cwd: string, chooseSession = false): Connection {
    // Without a session's name, any open session of that server will do.
    const isMeant = ({ target: open, link }: DialedConnection): boolean =>
      target.session === undefined
        ? !chooseSession && link.state !== 'closed' && sameTarget({ ...open, session: undefined }, target)
        : sameTarget(open, target);
    const existing = this.all.filter((other) => other instanceof DialedConnection).find(isMeant);
    if (existing) {
      // Unlike a retry, this asks for the session whether or not it still exists.
      if (existing.link.state === 'closed') existing.open();
      else existing.retry();
      return this.add(existing);
    }
    const connection = this.addDialed(target, cwd);
    connection.open(chooseSession);
    return connection;
  }

  openShell(command: string[], cwd: string): ShellConnection {
    const shell: ShellConnection = new ShellConnection(++this.lastId, command, cwd, this.surroundings, {
      takeOver: (lender) => this.add(new BorrowedConnection(++this.lastId, lender, this.surroundings)),
      takeoverEnded: (guest) => {
        const hadFocus = this.focused === guest;
        this.connections.delete(guest.link.id);
        if (hadFocus) this.add(shell);
        else this.surroundings.changed();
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

  close(connection: Connection): void {
    connection.dispose();
    // That one goes once tmux has handed the terminal back to its shell.
    if (connection instanceof BorrowedConnection) return;
    this.connections.delete(connection.link.id);
    this.surroundings.changed();
    if (this.connections.size === 0) this.onEmpty();
  }

  private addDialed(target: Target, cwd: string): DialedConnection {
    const connection = new DialedConnection(++this.lastId, target, cwd, this.surroundings, ({ title, detail }) => {
      this.openShell([], cwd);
      this.close(connection);
      this.surroundings.window.tell('toast', {
        level: 'error',
        sticky: true,
        text: `${title}, so this is a plain shell. ${detail}`,
      });
    });
    return this.add(connection);
  }

  private add<Added extends Connection>(connection: Added): Added {
    this.connections.set(connection.link.id, connection);
    this.focusedId = connection.link.id;
    this.surroundings.window.tell('links', { links: this.links, focus: this.focusedId });
    this.surroundings.changed();
    return connection;
  }
}
