import { createServer, type Socket } from 'node:net';
import type { Action } from '../../shared/model/actions';
import { Client } from './client';
import { toRpcError } from './errors';
import type { ControlHost } from './host';
import { encodeEvent, type Encoding } from './messages';
import { listenPrivately } from './socket-file';
import type { OutputRole } from './subscription';

export type { ControlHost } from './host';
export type { SubscriptionFilter } from './subscription';

/** The control socket: JSON-RPC 2.0 calls in, replies and events out. */
export class ControlServer {
  // Half-open, because nc and socat stop writing as soon as their request is out.
  private readonly server = createServer({ allowHalfOpen: true }, (socket) => this.accept(socket));
  private readonly clients = new Set<Client>();
  private readonly subscribers = new Set<Client>();
  private isClosed = false;

  constructor(private readonly host: ControlHost) {
    // `listen` reports its own failure. A later one, such as running out of descriptors, costs one client only.
    this.server.on('error', () => {});
  }

  async listen(path: string): Promise<void> {
    await listenPrivately(this.server, path);
    if (this.isClosed) this.server.close();
  }

  /** Sends an action to the subscribers that want it, without waiting for any. */
  publish(connection: number, action: Action, role: OutputRole = 'stream'): void {
    if (this.subscribers.size === 0) return;
    const encoded: Partial<Record<Encoding, Uint8Array>> = {};
    for (const client of this.subscribers) {
      if (!client.subscription?.admit(connection, action, role)) continue;
      const { encoding } = client.subscription;
      try {
        encoded[encoding] ??= encodeEvent(connection, action, encoding);
      } catch (error) {
        // A server can send a layout too deep to encode. That ends this stream, not the connection to tmux.
        client.close(toRpcError(error));
        continue;
      }
      client.sendEvent(encoded[encoding]);
    }
  }

  wantsOutput(connection: number, pane: number): boolean {
    for (const client of this.subscribers) {
      if (client.subscription?.wantsOutput(connection, pane)) return true;
    }
    return false;
  }

  /** Removes the socket file. Clients still get what was already on its way to them. */
  close(): void {
    this.isClosed = true;
    this.server.close();
    for (const client of this.clients) client.close();
  }

  private accept(socket: Socket): void {
    const client = new Client(socket, this.host, () => this.updateSubscriber(client));
    this.clients.add(client);
    socket.once('close', () => this.clients.delete(client));
    void client.serve();
  }

  private updateSubscriber(client: Client): void {
    if (client.subscription) this.subscribers.add(client);
    else this.subscribers.delete(client);
    this.host.subscriptionsChanged();
  }
}
