import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { CHILD_ENVIRONMENT } from './environment';
import { channelArguments, type SshLogin } from './ssh';

const MAX_CONNECTIONS = 128;

interface Forward {
  localPort: number;
  close(): void;
}

/**
 * Local ports that lead to ports of a host. Mullion listens itself and gives each visitor a channel of the current
 * login. So a forward outlives a reconnect, ends with the app, and adds nothing to a master of the user's.
 */
export class PortForwards {
  private readonly forwards = new Map<number, Promise<Forward>>();

  constructor(private readonly login: () => SshLogin | undefined) {}

  list(): Promise<{ port: number; local_port: number }[]> {
    return Promise.all(
      [...this.forwards].map(async ([port, forward]) => ({ port, local_port: (await forward).localPort })),
    );
  }

  /** Resolves to the local port: the same number if that is free. */
  async open(port: number): Promise<number> {
    const forward = this.forwards.get(port) ?? this.listen(port, port).catch(() => this.listen(port, 0));
    this.forwards.set(port, forward);
    forward.catch(() => this.forwards.delete(port));
    return (await forward).localPort;
  }

  async close(port: number): Promise<void> {
    const forward = this.forwards.get(port);
    this.forwards.delete(port);
    (await forward)?.close();
  }

  closeAll(): void {
    for (const port of this.forwards.keys()) void this.close(port);
  }

  private async listen(port: number, wanted: number): Promise<Forward> {
    const [servers, sockets] = [new Set<Server>(), new Set<Socket>()];
    const close = (): void => {
      for (const server of servers) server.close();
      for (const socket of sockets) socket.destroy();
    };
    const listenOn = async (host: string, number: number): Promise<number> => {
      const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
        sockets.add(socket.once('close', () => sockets.delete(socket)));
        this.carry(socket, port);
      });
      server.maxConnections = MAX_CONNECTIONS;
      await once(server.listen(number, host), 'listening');
      servers.add(server.on('error', () => undefined));
      return (server.address() as AddressInfo).port;
    };
    const localPort = await listenOn('127.0.0.1', wanted);
    // `localhost` may mean either address, so another program must not have the other one.
    await listenOn('::1', localPort).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EADDRINUSE') return;
      close();
      throw error;
    });
    return { localPort, close };
  }

  private carry(socket: Socket, port: number): void {
    const login = this.login();
    socket.on('error', () => undefined);
    if (!login) return void socket.destroy();
    const ssh = spawn('ssh', channelArguments(login, '-W', `localhost:${port}`), {
      env: CHILD_ENVIRONMENT,
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    ssh.on('error', () => socket.destroy()).on('close', () => socket.destroySoon());
    socket.once('close', () => ssh.kill());
    socket.pipe(ssh.stdin.on('error', () => undefined));
    ssh.stdout.pipe(socket);
  }
}
