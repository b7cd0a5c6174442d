import type { Socket } from 'node:net';
import { describeSize, JsonError } from '../json/errors';
import { readJsonValues } from '../json/reader';
import { dispatch, type Method } from './dispatch';
import { ErrorCode, RpcError, unreadableRequest } from './errors';
import type { ControlHost } from './host';
import { MAX_BACKLOG_BYTES, MAX_RUNNING_CALLS, REQUEST_LIMITS } from './limits';
import { encodeReplies, type Encoding, errorReply } from './messages';
import { Outbox } from './outbox';
import { Subscription } from './subscription';

/** How long a client that is still writing gets to notice our last words, before its writes start to fail. */
const LINGER_MS = 5000;

/** One connection to the control socket. */
export class Client {
  subscription: Subscription | undefined;

  private readonly outbox: Outbox;
  /** A binary subscription turns all that follows its reply binary, so that the stream stays readable. */
  private encoding: Encoding = 'json';
  private runningCalls = 0;
  private isClosed = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly host: ControlHost,
    private readonly onSubscriptionChanged: () => void,
  ) {
    this.outbox = new Outbox(socket, () => this.wake?.());
    // A client that vanishes is no fault of ours, and 'close' follows.
    socket.on('error', () => {});
    socket.once('close', () => this.close());
    socket.once('finish', () => setTimeout(() => socket.destroy(), LINGER_MS).unref());
  }

  /** Answers requests until the client has no more, or sends one that cannot be read. */
  async serve(): Promise<void> {
    const chunks = this.socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array>;
    let failure: unknown;
    try {
      for await (const message of readJsonValues(chunks, REQUEST_LIMITS)) {
        if (this.isClosed) break;
        void this.answer(message);
        await this.until(() => this.runningCalls < MAX_RUNNING_CALLS && this.outbox.backlog < MAX_BACKLOG_BYTES);
      }
    } catch (error) {
      failure = error;
    }
    // Discard the rest, so that a client which writes everything before it reads gets as far as our reply.
    this.socket.resume();
    await this.until(() => this.runningCalls === 0);
    // After bad JSON there is no telling where the next request starts.
    if (failure instanceof JsonError) this.close(unreadableRequest(failure));
    else if (failure !== undefined || !this.subscription) this.close();
    else this.closeIfGone();
  }

  /** Sends an encoded event, or drops the subscriber if it has fallen too far behind. */
  sendEvent(event: Uint8Array): void {
    const held = this.subscription?.held;
    if (this.outbox.backlog + (held?.length ?? 0) > MAX_BACKLOG_BYTES) this.dropForFallingBehind();
    else if (held) held.write(event);
    else this.outbox.send(event);
  }

  /** Sends what is waiting, then the reason if there is one, and takes no more requests. */
  close(reason?: RpcError): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (reason) this.outbox.send(encodeReplies(errorReply(null, reason), this.encoding));
    this.outbox.end();
    // A client that never reads the rest must not keep the process alive.
    this.socket.unref();
    this.setSubscription(undefined);
    this.wake?.();
  }

  private async answer(message: unknown): Promise<void> {
    const calls = Array.isArray(message) ? message.length : 1;
    let requested: Subscription | undefined;
    const subscribe: Method = (params) => {
      requested = new Subscription(params);
      return this.subscribe(requested);
    };
    const { methods } = this.host;

    this.runningCalls += calls;
    const replies = await dispatch(message, (name) => {
      if (name === 'subscribe') return subscribe;
      return Object.hasOwn(methods, name) ? methods[name] : undefined;
    });
    if (replies) this.outbox.send(encodeReplies(replies, this.encoding));
    if (requested && requested === this.subscription) this.startEvents(requested);
    this.runningCalls -= calls;
    this.wake?.();
  }

  /** Replaces the client's subscription. It is in place first, so that it catches the snapshots taken for it. */
  private async subscribe(subscription: Subscription): Promise<object> {
    this.setSubscription(subscription);
    try {
      await this.host.prepareSubscription(subscription.filter);
      return {};
    } catch (error) {
      if (this.subscription === subscription) this.setSubscription(undefined);
      throw error;
    }
  }

  private startEvents(subscription: Subscription): void {
    this.encoding = subscription.encoding;
    if (subscription.held?.length) this.outbox.send(subscription.held.take());
    subscription.held = undefined;
  }

  private setSubscription(subscription: Subscription | undefined): void {
    if (subscription === this.subscription) return;
    this.subscription = subscription;
    this.onSubscriptionChanged();
  }

  private dropForFallingBehind(): void {
    this.outbox.discard();
    const message = `Subscriber dropped: too slow, with over ${describeSize(MAX_BACKLOG_BYTES)} of events unread`;
    this.close(new RpcError(ErrorCode.SlowSubscriber, message, { limit: MAX_BACKLOG_BYTES }));
  }

  /** A subscriber that only stopped writing, as nc does, reads on. An empty write fails if it has left altogether. */
  private closeIfGone(): void {
    if (this.socket.writable) this.socket.write('');
  }

  private async until(condition: () => boolean): Promise<void> {
    while (!this.isClosed && !condition()) await new Promise<void>((resolve) => (this.wake = resolve));
  }
}
