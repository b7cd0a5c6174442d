import { connect, createServer, type Socket } from 'node:net';
import { listenOnLoopback, LOOPBACK } from './loopback';
import { Lane, type LinkConditions } from './relay-lane';

export interface Traffic {
  connections: number;
  bytesToServer: number;
  bytesToClient: number;
  /** How often the server spoke after the client had. Set a delay, so that a pipelined burst counts once. */
  roundTrips: number;
}

/** The network between a client and a TCP server on loopback, with the faults of a real one. */
export class Relay {
  /** Running totals. */
  readonly traffic: Traffic = { connections: 0, bytesToServer: 0, bytesToClient: 0, roundTrips: 0 };
  port = 0;

  private readonly listener = createServer({ noDelay: true }, (client) => this.link(client));
  private readonly lanes = new Set<Lane>();
  private readonly conditions: LinkConditions = { delayMs: 0, bytesPerSecond: Infinity };
  private isStalled = false;

  private constructor(private readonly serverPort: number) {}

  static async start(serverPort: number): Promise<Relay> {
    const relay = new Relay(serverPort);
    await relay.accept();
    return relay;
  }

  /** Closes the open connections at both ends and loses what is in flight. New connections work. */
  cut(): void {
    for (const lane of this.lanes) lane.cut();
    this.lanes.clear();
  }

  /** Silence on all connections, new ones too, until `resume`. */
  stall(): void {
    this.isStalled = true;
    this.stallOpenConnections();
  }

  /** Silence on the open connections while new ones work, as after moving to another network. */
  stallOpenConnections(): void {
    for (const lane of this.lanes) lane.hold(true);
  }

  /** Ends a stall. What was held back arrives. */
  resume(): void {
    this.isStalled = false;
    for (const lane of this.lanes) lane.hold(false);
  }

  /** New connections are refused until `accept`. Open ones carry on. */
  refuse(): void {
    this.listener.close();
  }

  async accept(): Promise<void> {
    if (!this.listener.listening) this.port = await listenOnLoopback(this.listener, this.port);
  }

  /** Delays each direction by this much, so a round trip takes twice as long. 0 ends it. */
  delay(oneWayMs: number): void {
    this.conditions.delayMs = oneWayMs;
  }

  /** Limits each direction of each connection. Infinity ends it. */
  limitRate(bytesPerSecond: number): void {
    if (!(bytesPerSecond > 0)) throw new RangeError('the rate must be above 0; for silence, use stall()');
    this.conditions.bytesPerSecond = bytesPerSecond;
  }

  stop(): void {
    this.refuse();
    this.cut();
  }

  private link(client: Socket): void {
    const server = connect({ host: LOOPBACK, port: this.serverPort, noDelay: true });
    let clientSpokeLast = false;
    const toServer = new Lane(client, server, this.conditions, (byteCount) => {
      this.traffic.bytesToServer += byteCount;
      clientSpokeLast = true;
    });
    const toClient = new Lane(server, client, this.conditions, (byteCount) => {
      this.traffic.bytesToClient += byteCount;
      if (clientSpokeLast) this.traffic.roundTrips += 1;
      clientSpokeLast = false;
    });
    this.traffic.connections += 1;
    for (const lane of [toServer, toClient]) {
      lane.hold(this.isStalled);
      this.lanes.add(lane);
    }
  }
}
