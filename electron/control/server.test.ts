import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { ErrorCode, parseParams, RpcError } from './errors';
import { MAX_BATCH_CALLS, MAX_RUNNING_CALLS } from './limits';
import { connectClient, deferred, exchange, request, startServer, temporaryFolder } from './testing/fixture';

const MEBIBYTE = 1024 * 1024;

const result = (id: unknown, value: unknown) => ({ jsonrpc: '2.0', id, result: value });

describe('requests', () => {
  test('may come a byte at a time', async () => {
    const client = await connectClient((await startServer()).path);
    for (const byte of Buffer.from(request('é', 'echo', { text: '😀' }))) {
      await new Promise((resolve) => client.socket.write(Uint8Array.of(byte), () => setImmediate(resolve)));
    }
    expect(await client.next()).toEqual(result('é', { text: '😀' }));
  });

  test('may be run together or pretty-printed, and are answered in order when none waits', async () => {
    const { path } = await startServer();
    const pretty = JSON.stringify(JSON.parse(request(3, 'echo', [3])), null, 2);
    const replies = await exchange(path, `${request(1, 'echo')}${request(2, 'nope')}\r\n${pretty}\n`);
    expect(replies).toMatchObject([result(1, {}), { id: 2 }, result(3, [3])]);
  });

  test('in a batch get one array, and notifications get nothing', async () => {
    const { path } = await startServer();
    const notification = request(undefined, 'nope');
    const input = `${notification}[${notification}][${request(1, 'echo', [1])},${notification},7]`;
    expect(await exchange(path, input)).toMatchObject([
      [result(1, [1]), { id: null, error: { code: ErrorCode.InvalidRequest } }],
    ]);
  });

  test('start in order, and a slow one holds up no other, even after the client stops writing', async () => {
    const started: string[] = [];
    const slow = deferred<string>();
    const methods = { slow: () => (started.push('slow'), slow.promise), quick: () => started.push('quick') };
    const client = await connectClient((await startServer({ methods })).path);
    client.socket.end(request(1, 'slow') + request(2, 'quick'));
    expect((await client.next()).id).toBe(2);
    slow.resolve('late');
    expect(await client.rest()).toEqual([result(1, 'late')]);
    expect(started).toEqual(['slow', 'quick']);
  });

  test('wait while too many are running', async () => {
    let running = 0;
    let peak = 0;
    async function work(): Promise<void> {
      peak = Math.max(peak, ++running);
      await new Promise(setImmediate);
      running--;
    }
    const { path } = await startServer({ methods: { work } });
    expect(await exchange(path, request(1, 'work').repeat(1000))).toHaveLength(1000);
    expect(peak).toBe(MAX_RUNNING_CALLS);
  });

  test('get a 64-bit id back unchanged', async () => {
    const client = await connectClient((await startServer()).path);
    client.socket.write('{"jsonrpc":"2.0","id":9007199254740993,"method":"echo"}');
    expect(await client.nextLine()).toBe('{"jsonrpc":"2.0","id":9007199254740993,"result":{}}');
  });
});

describe('errors', () => {
  const schema = z.strictObject({ pane: z.int(), args: z.array(z.string()).optional() });
  const methods = {
    strict: (params: unknown) => parseParams(schema, params),
    refuse: () => Promise.reject(new RpcError(ErrorCode.Ambiguous, 'Two fit', { candidates: [1, 2] })),
    crash: () => JSON.parse('{'),
    unwritable: () => Symbol(),
  };

  test.each<[string, number, unknown?]>([
    ['[]', ErrorCode.InvalidRequest],
    ['"text"', ErrorCode.InvalidRequest],
    ['{"id":1,"method":"strict"}', ErrorCode.InvalidRequest, { field: 'jsonrpc' }],
    ['{"jsonrpc":"2.0","id":{},"method":"strict"}', ErrorCode.InvalidRequest, { field: 'id' }],
    ['{"jsonrpc":"2.0","method":1}', ErrorCode.InvalidRequest, { field: 'method' }],
    [request(1, 'strict', 5), ErrorCode.InvalidRequest, { field: 'params' }],
    [request(1, 'constructor'), ErrorCode.MethodNotFound, { field: 'method' }],
    [request(1, 'strict'), ErrorCode.InvalidParams, { field: 'pane' }],
    [request(1, 'strict', []), ErrorCode.InvalidParams, { field: 'params' }],
    [request(1, 'strict', { pane: 1, args: ['a', 2] }), ErrorCode.InvalidParams, { field: 'args[1]' }],
    [request(1, 'strict', { pane: 1, pain: 2 }), ErrorCode.InvalidParams, { field: 'pain' }],
    [request(1, 'refuse'), ErrorCode.Ambiguous, { candidates: [1, 2] }],
    [request(1, 'crash'), ErrorCode.InternalError],
    [request(1, 'unwritable'), ErrorCode.InternalError],
  ])('%s gets %d, and the connection lives on', async (input, code, data) => {
    const client = await connectClient((await startServer({ methods })).path);
    client.socket.write(input);
    expect((await client.next()).error).toEqual({ code, message: expect.any(String), data });
    expect(await client.call('strict', { pane: 1 })).toEqual(result(1, { pane: 1 }));
  });

  test('malformed JSON is located, after the earlier replies, and nothing behind it runs', async () => {
    const client = await connectClient((await startServer()).path);
    client.socket.write(`${request(1, 'echo')}\n{"a" 1}\n${request(2, 'echo')}`);
    expect(await client.rest()).toMatchObject([
      result(1, {}),
      { id: null, error: { code: ErrorCode.ParseError, data: { line: 2, column: 6 } } },
    ]);
  });

  test('a request cut short is a parse error', async () => {
    const [reply] = await exchange((await startServer()).path, '{"jsonrpc":');
    expect(reply.error.message).toBe('Parse error: Unexpected end of input at line 1, column 12');
  });

  test.each([
    ['over 4 MiB', () => `"${'a'.repeat(5 * MEBIBYTE)}`],
    ['over 16 MiB', () => `[${`"${'a'.repeat(MEBIBYTE)}",`.repeat(17)}`],
    ['over 256 levels', () => '['.repeat(257)],
    [`at most ${MAX_BATCH_CALLS} calls`, () => JSON.stringify(Array(MAX_BATCH_CALLS + 1).fill(0))],
  ])('a request is refused without waiting for more: %s', async (limit, makeInput) => {
    const client = await connectClient((await startServer()).path);
    client.socket.write(makeInput());
    expect((await client.next()).error).toMatchObject({
      code: ErrorCode.LimitExceeded,
      message: expect.stringContaining(limit),
    });
  });
});

describe('the socket file', () => {
  test('is for its owner alone, and goes when the server closes', async () => {
    const { server, path } = await startServer({}, join(temporaryFolder(), 'new', 'control.sock'));
    expect(statSync(path).mode & 0o777).toBe(0o600);
    server.close();
    expect(existsSync(path)).toBe(false);
  });

  test('is replaced when stale', async () => {
    const path = join(temporaryFolder(), 'control.sock');
    execFileSync(process.execPath, ['-e', 'net.createServer().listen(process.argv[1], () => process.exit())', path]);
    expect(statSync(path).isSocket()).toBe(true);
    await startServer({}, path);
    expect(await exchange(path, request(1, 'echo'))).toEqual([result(1, {})]);
  });

  test('is left alone when live', async () => {
    const { path } = await startServer();
    await expect(startServer({}, path)).rejects.toThrow('already listening');
    expect(await exchange(path, request(1, 'echo'))).toEqual([result(1, {})]);
  });

  test('is left alone when it is no socket', async () => {
    const path = join(temporaryFolder(), 'notes');
    writeFileSync(path, 'keep');
    await expect(startServer({}, path)).rejects.toThrow('is not a socket');
    expect(readFileSync(path, 'utf8')).toBe('keep');
  });
});
