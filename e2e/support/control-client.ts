import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { waitFor } from './wait';

const NEWLINE = 0x0a;

export interface ControlEvent {
  connection: number | string;
  event: string;
  id: number;
  data: unknown;
}

interface Message {
  id?: number;
  result?: unknown;
  error?: { code: number; message: string };
  params?: ControlEvent;
}

interface PendingCall {
  method: string;
  startsBinary: boolean;
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** A script's view of the control socket. It shares no code with the app, so that it can disagree with it. */
export class ControlClient {
  /** The events so far, after a call to `subscribe`. */
  readonly events: ControlEvent[] = [];
  /** Takes each event instead of `events`, for streams too long to keep. */
  onEvent: ((event: ControlEvent) => void) | undefined;

  private readonly pending = new Map<number, PendingCall>();
  private unread: Buffer[] = [];
  private isBinary = false;
  private lastId = 0;

  private constructor(readonly socket: Socket) {
    let cause: Error | undefined;
    socket.on('data', (chunk: Buffer) => this.receive(chunk));
    socket.on('error', (error) => (cause = error));
    socket.on('close', () => {
      for (const { method, reject } of this.pending.values()) {
        reject(new Error(`the control socket closed before it answered ${method}`, { cause }));
      }
    });
  }

  static async connect(socketPath: string): Promise<ControlClient> {
    const socket = connect(socketPath);
    await once(socket, 'connect');
    return new ControlClient(socket);
  }

  /** Rejects with an `RpcError` when the app answers with an error. */
  call<Result = unknown>(method: string, params: object = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.socket.writable) return reject(new Error(`cannot call ${method}: the control socket is closed`));
      const id = ++this.lastId;
      const startsBinary = method === 'subscribe' && 'encoding' in params && params.encoding === 'binary';
      this.pending.set(id, { method, startsBinary, resolve: (result) => resolve(result as Result), reject });
      this.socket.write(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    });
  }

  /** The first event of this name that passes the test, whether it has come already or is yet to. */
  waitForEvent(name: string, passes: (event: ControlEvent) => boolean = () => true): Promise<ControlEvent> {
    return waitFor(`the event ${name}`, () => this.events.find((event) => event.event === name && passes(event)));
  }

  /** All that came after the reply to a binary subscription. */
  binary(): Buffer {
    return Buffer.concat(this.unread);
  }

  close(): void {
    this.socket.destroy();
  }

  private receive(chunk: Buffer): void {
    let rest = chunk;
    for (let end = rest.indexOf(NEWLINE); end >= 0 && !this.isBinary; end = rest.indexOf(NEWLINE)) {
      const line = Buffer.concat([...this.unread, rest.subarray(0, end)]);
      this.unread = [];
      rest = rest.subarray(end + 1);
      this.dispatch(JSON.parse(line.toString()) as Message);
    }
    if (rest.length > 0) this.unread.push(rest);
  }

  private dispatch({ id, result, error, params }: Message): void {
    if (params) {
      if (this.onEvent) this.onEvent(params);
      else this.events.push(params);
      return;
    }
    const call = id === undefined ? undefined : this.pending.get(id);
    if (id === undefined || !call) throw new Error(`a reply to no call: ${JSON.stringify({ id, result, error })}`);
    this.pending.delete(id);
    if (error) return call.reject(new RpcError(error.code, `${call.method}: ${error.message}`));
    this.isBinary ||= call.startsBinary;
    call.resolve(result);
  }
}
