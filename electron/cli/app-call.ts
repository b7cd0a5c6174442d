import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import * as z from 'zod';
import { isNobodyListening } from '../control/socket-file';
import { controlSocketPath } from '../control/socket-path';
import { parseJson } from '../json/reader';
import { toJsonLine } from '../json/writer';

const NEWLINE = 0x0a;

/** A reply is as long as the app makes it: a pane's whole history, say. */
const NO_LIMITS = { maxValueBytes: Infinity, maxDocumentBytes: Infinity, maxDepth: Infinity };

const replySchema = z.object({
  result: z.unknown().optional(),
  error: z.object({ code: z.number(), message: z.string(), data: z.unknown().optional() }).optional(),
});

/** The result in a JSON reply. An error reply is thrown. */
export function resultOf(reply: Uint8Array): unknown {
  const { result, error } = replySchema.parse(parseJson(reply, NO_LIMITS));
  if (!error) return result;
  const details = error.data === undefined ? '' : ` ${JSON.stringify(error.data)}`;
  throw new Error(`${error.message} (error ${error.code}${details})`);
}

/** Calls a method of the running app, and hands `use` the result and whatever the app sends after it. */
export async function callApp(
  method: string,
  params: unknown,
  use: (result: unknown, rest: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  const socket = await connectToApp();
  try {
    socket.write(toJsonLine({ jsonrpc: '2.0', id: 1, method, params }));
    const chunks = socket[Symbol.asyncIterator]() as AsyncIterableIterator<Uint8Array>;
    const { line, remainder } = await readLine(chunks);
    await use(resultOf(line), prepend(remainder, chunks));
  } finally {
    socket.destroy();
  }
}

async function connectToApp(): Promise<Socket> {
  const path = controlSocketPath();
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    throw isNobodyListening(error) ? new Error(`the app is not running: nothing listens on ${path}`) : error;
  }
}

async function readLine(chunks: AsyncIterator<Uint8Array>): Promise<{ line: Uint8Array; remainder: Uint8Array }> {
  const pieces: Uint8Array[] = [];
  for (;;) {
    const next = await chunks.next();
    if (next.done) throw new Error('the app closed the connection without a reply');
    const end = next.value.indexOf(NEWLINE);
    pieces.push(end < 0 ? next.value : next.value.subarray(0, end));
    if (end >= 0) return { line: Buffer.concat(pieces), remainder: next.value.subarray(end + 1) };
  }
}

async function* prepend(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}
