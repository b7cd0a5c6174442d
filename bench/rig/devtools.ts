import { EventEmitter } from 'node:events';
import type { Readable, Writable } from 'node:stream';

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

interface PendingCall {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

/**
 * Chromium's DevTools protocol over a pipe. Playwright would add its own start-up to a launch, and instrument the page.
 * Events are emitted under their method's name.
 */
export class DevTools extends EventEmitter {
  private readonly pending = new Map<number, PendingCall>();
  private lastId = 0;
  private unread = '';

  constructor(
    private readonly requests: Writable,
    replies: Readable,
  ) {
    super();
    // An app that has gone breaks both pipes, which `close` reports.
    for (const pipe of [requests, replies]) pipe.on('error', () => undefined);
    replies.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    replies.on('close', () => {
      requests.destroy();
      for (const { reject } of this.pending.values()) reject(new Error('the app has exited'));
    });
  }

  call<Result>(method: string, params: object, sessionId?: string): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.requests.writable) return reject(new Error('the app has exited'));
      this.pending.set(++this.lastId, { resolve: (result) => resolve(result as Result), reject });
      this.requests.write(`${JSON.stringify({ id: this.lastId, method, params, sessionId })}\0`);
    });
  }

  private receive(text: string): void {
    const messages = (this.unread + text).split('\0');
    this.unread = messages.pop()!;
    for (const message of messages) {
      const { id = 0, method, params, result, error } = JSON.parse(message) as Message;
      if (method) this.emit(method, params);
      else if (error) this.pending.get(id)?.reject(new Error(error.message));
      else this.pending.get(id)?.resolve(result);
      this.pending.delete(id);
    }
  }
}
