import { createHash } from 'node:crypto';
import type { ControlClient } from '../support/control-client';
import { expect, test } from '../support/fixtures';
import { waitFor } from '../support/wait';
import { RawClient } from './raw-client';

function outputOf({ events }: ControlClient, pane: number): Buffer {
  const chunks = events.filter(({ event, id }) => event === 'pane_output' && id === pane);
  return Buffer.concat(
    chunks.map(({ data }) => (typeof data === 'string' ? Buffer.from(data) : Buffer.from(data as number[]))),
  );
}

const digest = (bytes: Buffer): string => `${bytes.length} ${createHash('sha256').update(bytes).digest('hex')}`;

test('all ten events come from real tmux, and the layout JSON is as published', async ({ launch, tmux }) => {
  await tmux.newSession('work');
  await tmux.run('rename-window', 'one', ';', 'resize-window', '-x', '80', '-y', '24');
  const app = await launch(['--shell']);
  const subscriber = await app.subscribe();
  const raw = await RawClient.connect(app.socketPath);
  await raw.exchange(
    '{"jsonrpc":"2.0","id":1,"method":"subscribe","params":{"events":["windows_changed","layout_change"]}}',
  );
  const { connection } = await app.call<{ connection: number }>('connect', { socket_path: tmux.socketPath });
  const sees = (event: string, id: number, data: unknown): Promise<void> =>
    expect.poll(() => subscriber.events).toContainEqual({ connection, event, id, data });

  await sees('session_changed', 0, { session_id: 0, name: 'work' });
  await sees('pane_output', 0, expect.stringContaining('$'));
  expect(subscriber.events.find((event) => event.connection === connection)).toEqual({
    connection,
    event: 'enter',
    id: 0,
    data: null,
  });

  await test.step('golden lines', async () => {
    await tmux.run('split-window', '-h', ';', 'split-window', '-v');
    const tree =
      '{"width":80,"height":24,"x":0,"y":0,"horizontal":[{"width":40,"height":24,"x":0,"y":0,"pane":0},' +
      '{"width":39,"height":24,"x":41,"y":0,"vertical":[{"width":39,"height":12,"x":41,"y":0,"pane":1},' +
      '{"width":39,"height":11,"x":41,"y":13,"pane":2}]}]}';
    const line = (event: string, data: string): string =>
      `{"jsonrpc":"2.0","method":"event","params":{"connection":${connection},"event":"${event}","id":0,"data":${data}}}`;
    const window = `{"id":0,"width":80,"height":24,"layout":${tree},"index":0,"name":"one","active_pane":2,"zoomed":false,"floating":[]}`;
    const session = `{"session_id":0,"tmux_version":"${await tmux.version()}","windows":[${window}]}`;
    await expect.poll(() => raw.lines).toContain(line('layout_change', tree));
    await expect.poll(() => raw.lines).toContain(line('windows_changed', session));
    raw.socket.write('{"jsonrpc":"2.0","id":2,"method":"layout.export"}');
    await expect.poll(() => raw.lines).toContain(`{"jsonrpc":"2.0","id":2,"result":${tree}}`);
  });

  await tmux.run('new-window', '-d', '-n', 'two');
  await sees('window_add', 1, 'two');
  await sees('pane_output', 3, expect.stringContaining('$'));
  await tmux.run('rename-window', '-t', '@1', 'é "2"');
  await sees('window_renamed', 1, 'é "2"');
  await tmux.run('kill-window', '-t', '@1');
  await sees('window_close', 1, 'é "2"');
  await tmux.run('rename-session', 'play');
  await sees('session_renamed', 0, { session_id: 0, name: 'play' });
  await tmux.newSession('other');
  await app.call('tmux.run', { args: ['switch-client', '-t', 'other'] });
  await sees('session_changed', 0, { session_id: 1, name: 'other' });
  await tmux.run('detach-client', '-s', 'other');
  await sees('exit', 0, expect.stringMatching(/detached/i));
  expect(new Set(subscriber.events.map(({ event }) => event)).size).toBe(10);
});

test('a subscriber gets every byte, and one that stops reading is dropped', async ({ launch, tmux, home }) => {
  const numbered = Array.from({ length: 40_000 }, (_, line) => `${line} é漢 \\ %end\r\n`).join('');
  // Every byte but ESC, which would start a sequence that tmux answers.
  const odd = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => byte !== 0x1b));
  const half = Buffer.concat([odd, Buffer.from(numbered), odd]);
  home.write('half', half);
  const command =
    'stty raw -echo; printf ready; read go; printf START; cat half; read go; cat half; printf FINISH; read go; head -c 4000000 /dev/zero; exec cat';
  const pane = await tmux.newSession('main', { command });
  await tmux.waitForLine(pane, 'ready');
  await tmux.run('new-window', '-d');
  const app = await launch(tmux.args);
  await app.waitForState();
  const subscriber = await app.subscribe({ panes: [pane] });

  await test.step('a snapshot first, then invalid UTF-8 and a flood, across resizes', async () => {
    await expect.poll(() => outputOf(subscriber, pane).toString()).toContain('ready');
    await app.call('pane.send', { pane, text: '\n' });
    await tmux.run('resize-window', '-t', '@0', '-x', '70', '-y', '20');
    await expect.poll(async () => (await app.readPane(pane)).lines.join()).toContain('39999');
    await app.call('pane.send', { pane, text: '\n' });
    await tmux.run('resize-window', '-t', '@0', '-x', '90', '-y', '30');
    await tmux.waitForLine(pane, /FINISH/);
    await waitFor('the last byte', () => outputOf(subscriber, pane).includes('FINISH'));
    const output = outputOf(subscriber, pane);
    const expected = Buffer.concat([Buffer.from('START'), half, half, Buffer.from('FINISH')]);
    expect(digest(output.subarray(output.indexOf('START')))).toBe(digest(expected));
  });

  await test.step('`panes` filters only output, and a second subscription replaces the first', async () => {
    expect(outputOf(subscriber, 1)).toHaveLength(0);
    await tmux.run('rename-window', '-t', '@1', 'seen');
    await subscriber.waitForEvent('window_renamed', ({ data }) => data === 'seen');
    await subscriber.call('subscribe', { events: ['window_close'] });
    subscriber.events.length = 0;
    await tmux.run('rename-window', '-t', '@0', 'unseen', ';', 'kill-window', '-t', '@1');
    await subscriber.waitForEvent('window_close');
    expect(subscriber.events).toHaveLength(1);
  });

  await test.step('the drop', async () => {
    const stalled = await RawClient.connect(app.socketPath);
    await stalled.exchange('{"jsonrpc":"2.0","id":1,"method":"subscribe"}');
    stalled.socket.pause();
    let bytes = 0;
    subscriber.onEvent = ({ data }) => (bytes += (data as string).length);
    await subscriber.call('subscribe', { events: ['pane_output'] });
    await app.call('pane.send', { pane, text: '\n' });
    // In JSON a NUL takes six bytes, so this is well over the limit.
    await waitFor('the other subscriber to read on', () => bytes >= 4_000_000);
    stalled.socket.resume();
    expect(await stalled.lastWords()).toMatchObject({
      id: null,
      error: { code: -32009, message: expect.stringContaining('16 MiB') },
    });
  });
});
