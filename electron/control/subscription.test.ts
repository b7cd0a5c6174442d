import { expect, test, vi } from 'vitest';
import type { Action } from '../../shared/model/actions';
import { ErrorCode, RpcError } from './errors';
import { MAX_BACKLOG_BYTES } from './limits';
import { connectClient, output, request, startServer } from './testing/fixture';

const ENTER: Action = { event: 'enter', id: 0, data: null };
const EXIT: Action = { event: 'exit', id: 0, data: 'detached' };

async function subscribed(params?: unknown) {
  const { server, path } = await startServer();
  const client = await connectClient(path);
  expect((await client.call('subscribe', params)).result).toEqual({});
  async function allData(): Promise<unknown[]> {
    server.close();
    return (await client.rest()).map((message) => message.params.data);
  }
  return { server, path, client, allData };
}

test('the subscriber is in place before snapshots are taken, and gets them after the reply', async () => {
  const steps: unknown[] = [];
  const { server, path } = await startServer({
    subscriptionsChanged: () => steps.push(server.wantsOutput(1, 3)),
    async prepareSubscription(filter) {
      steps.push(filter);
      server.publish(1, output(3, 'screen'), 'snapshot');
    },
  });
  const client = await connectClient(path);
  client.socket.write(`[${request(1, 'subscribe', { panes: [3] })}]`);
  expect(await client.nextLine()).toBe('[{"jsonrpc":"2.0","id":1,"result":{}}]');
  expect(await client.nextLine()).toBe(
    '{"jsonrpc":"2.0","method":"event","params":{"connection":1,"event":"pane_output","id":3,"data":"screen"}}',
  );
  expect(steps).toEqual([true, { panes: [3], output: true }]);
});

test('output starts at a snapshot, and again after an exit', async () => {
  const { server, allData } = await subscribed({ events: ['pane_output'] });
  server.publish(1, output(0, 'too early'));
  server.publish(1, output(0, 'first'), 'opening');
  server.publish(1, output(0, 'for a newcomer'), 'opening');
  server.publish(1, output(0, Uint8Array.of(0xff, 0)));
  server.publish(2, output(0, 'another connection'));
  server.publish(1, EXIT);
  server.publish(1, output(0, 'too late'));
  server.publish(1, output(0, 'fresh'), 'snapshot');
  expect(await allData()).toEqual(['first', [0xff, 0], 'fresh']);
});

test('filters choose the connection, the events and the panes whose output is sent', async () => {
  const { server, allData } = await subscribed({ connection: 2, events: ['exit', 'pane_output'], panes: [5] });
  expect([server.wantsOutput(2, 5), server.wantsOutput(2, 6), server.wantsOutput(1, 5)]).toEqual([true, false, false]);
  server.publish(1, EXIT);
  server.publish(2, ENTER);
  server.publish(2, output(6, 'six'), 'snapshot');
  server.publish(2, output(5, 'five'), 'snapshot');
  server.publish(2, EXIT);
  expect(await allData()).toEqual(['five', 'detached']);
});

test('a second subscribe replaces the first', async () => {
  const { server, client } = await subscribed();
  await client.call('subscribe', { events: ['exit'] });
  expect(server.wantsOutput(1, 0)).toBe(false);
});

test('a failed subscribe leaves no subscriber', async () => {
  const { server, path } = await startServer({
    prepareSubscription: () => Promise.reject(new RpcError(ErrorCode.UnknownPane, 'No pane 9')),
  });
  const client = await connectClient(path);
  expect((await client.call('subscribe', { events: ['nope'] })).error.data).toEqual({ field: 'events[0]' });
  expect((await client.call('subscribe', { panes: [9] })).error.code).toBe(ErrorCode.UnknownPane);
  expect(server.wantsOutput(1, 9)).toBe(false);
});

test('a subscriber that only stops writing reads on', async () => {
  const { server, path } = await startServer();
  const client = await connectClient(path);
  client.socket.end(request(1, 'subscribe'));
  await client.next();
  // A round trip on another connection lets the server see the end of the first one's input.
  await (await connectClient(path)).call('echo');
  server.publish(1, ENTER);
  expect((await client.next()).params.event).toBe('enter');
});

test('a subscriber that leaves is forgotten', async () => {
  const { server, client } = await subscribed();
  client.socket.destroy();
  await vi.waitFor(() => expect(server.wantsOutput(1, 0)).toBe(false), { timeout: 20_000 });
});

test('every byte arrives in order through a backlog', async () => {
  const { server, allData } = await subscribed();
  const chunks = Array.from({ length: 3000 }, (_, index) => Buffer.alloc(200, index));
  chunks.forEach((chunk, index) => server.publish(1, output(0, chunk), index === 0));
  const received = (await allData()).map((data) => Buffer.from(data as string | number[]));
  expect(Buffer.concat(received).equals(Buffer.concat(chunks))).toBe(true);
});

test('a subscriber that falls behind is dropped and told why, and others carry on', async () => {
  const { server, path, client } = await subscribed();
  const other = await connectClient(path);
  await other.call('subscribe', { events: ['exit'] });
  const flood = output(0, 'x'.repeat(MAX_BACKLOG_BYTES / 16));
  for (let count = 0; count < 20; count++) server.publish(1, flood, 'snapshot');
  expect(server.wantsOutput(1, 0)).toBe(false);
  expect((await client.rest()).map((message) => message.method ?? message.error)).toMatchObject([
    'event',
    { code: ErrorCode.SlowSubscriber, data: { limit: MAX_BACKLOG_BYTES } },
  ]);
  server.publish(1, EXIT);
  expect((await other.next()).params.event).toBe('exit');
});

test('windows_changed and layout trees have their public shape', async () => {
  const { server, client } = await subscribed();
  const leaves = [
    { pane: 0, x: 0, y: 0, width: 40, height: 24 },
    { vertical: [{ pane: 1, x: 41, y: 0, width: 39, height: 24 }], x: 41, y: 0, width: 39, height: 24 },
  ];
  const layout = { horizontal: leaves, x: 0, y: 0, width: 80, height: 24 };
  const window = {
    id: 2,
    width: 80,
    height: 24,
    layout,
    index: 0,
    name: 'sh',
    active_pane: 1,
    zoomed: false,
    floating: [],
  };
  server.publish(1, {
    event: 'windows_changed',
    id: 0,
    data: { session_id: 4, tmux_version: '3.3a', windows: [window] },
  });
  server.publish(1, { event: 'layout_change', id: 2, data: layout });
  const tree =
    '{"width":80,"height":24,"x":0,"y":0,"horizontal":[{"width":40,"height":24,"x":0,"y":0,"pane":0},' +
    '{"width":39,"height":24,"x":41,"y":0,"vertical":[{"width":39,"height":24,"x":41,"y":0,"pane":1}]}]}';
  expect(await client.nextLine()).toContain(
    `"data":{"session_id":4,"tmux_version":"3.3a","windows":[{"id":2,"width":80,"height":24,"layout":${tree},` +
      '"index":0,"name":"sh","active_pane":1,"zoomed":false,"floating":[]}]}',
  );
  expect(await client.nextLine()).toContain(`"event":"layout_change","id":2,"data":${tree}}`);
});
