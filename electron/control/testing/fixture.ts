import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import type { Action } from '../../../shared/model/actions';
import { type ControlHost, ControlServer } from '../server';

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'mullion-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A real server on a socket of its own, for the length of one test. By default it has one method, `echo`. */
export async function startServer(host: Partial<ControlHost> = {}, path = join(temporaryFolder(), 'control.sock')) {
  const server = new ControlServer({
    methods: { echo: (params) => params },
    prepareSubscription: async () => {},
    subscriptionsChanged: () => {},
    ...host,
  });
  onTestFinished(() => server.close());
  await server.listen(path);
  return { server, path };
}

export function request(id: number | string | undefined, method: string, params?: unknown): string {
  return JSON.stringify({ jsonrpc: '2.0', id, method, params });
}

export function output(pane: number, data: string | Uint8Array): Action {
  return { event: 'pane_output', id: pane, data: Buffer.from(data) };
}

export async function connectClient(path: string) {
  const socket = connect(path);
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => (await lines.next()).value;
  const next = async () => JSON.parse(await nextLine());
  return {
    socket,
    nextLine,
    next,
    call(method: string, params?: unknown) {
      socket.write(request(1, method, params));
      return next();
    },
    /** Every message until the server ends the stream. */
    async rest() {
      const messages = [];
      for await (const line of lines) messages.push(JSON.parse(line));
      return messages;
    },
  };
}

/** Sends input and stops writing, as nc does, then reads all the replies. */
export async function exchange(path: string, input: string) {
  const client = await connectClient(path);
  client.socket.end(input);
  return client.rest();
}

export function deferred<Value = void>() {
  let resolve!: (value: Value) => void;
  const promise = new Promise<Value>((settle) => (resolve = settle));
  return { promise, resolve };
}
