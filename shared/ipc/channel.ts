import { errorMessage } from '../text/text';

export type Packet =
  { method: string; params: unknown; id?: number } | { answers: number; result?: unknown; error?: string };

type Api<Methods> = { [Name in keyof Methods]: (params: never) => unknown };
type ParamsOf<Method> = Method extends (params: infer Params) => unknown ? Params : never;
type ResultOf<Method> = Method extends (params: never) => infer Result ? Awaited<Result> : never;

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Calls in both directions between the main process and the window, delivered in the order they were made. */
export class Channel<Remote extends Api<Remote>> {
  private readonly waiters = new Map<number, Waiter>();
  private lastId = 0;

  constructor(
    private readonly post: (packet: Packet) => void,
    private readonly handle: (method: string, params: unknown) => unknown,
    private readonly onFailure: (message: string) => void,
  ) {}

  tell<Name extends keyof Remote & string>(method: Name, params: ParamsOf<Remote[Name]>): void {
    this.post({ method, params });
  }

  ask<Name extends keyof Remote & string>(
    method: Name,
    params: ParamsOf<Remote[Name]>,
  ): Promise<ResultOf<Remote[Name]>> {
    return new Promise((resolve, reject) => {
      this.waiters.set(++this.lastId, { resolve: (result) => resolve(result as ResultOf<Remote[Name]>), reject });
      this.post({ method, params, id: this.lastId });
    });
  }

  receive(packet: Packet): void {
    if ('method' in packet) return void this.serve(packet.method, packet.params, packet.id);
    const waiter = this.waiters.get(packet.answers);
    this.waiters.delete(packet.answers);
    if (packet.error === undefined) waiter?.resolve(packet.result);
    else waiter?.reject(new Error(packet.error));
  }

  /** The other side is gone, and will answer nothing that was asked so far. */
  abandon(reason: string): void {
    for (const waiter of this.waiters.values()) waiter.reject(new Error(reason));
    this.waiters.clear();
  }

  private async serve(method: string, params: unknown, id: number | undefined): Promise<void> {
    try {
      const result = await this.handle(method, params);
      if (id !== undefined) this.post({ answers: id, result });
    } catch (error) {
      if (id === undefined) this.onFailure(`${method}: ${errorMessage(error)}`);
      else this.post({ answers: id, error: errorMessage(error) });
    }
  }
}
