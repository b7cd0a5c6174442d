import { statSync } from 'node:fs';
import { expect, test } from '../support/fixtures';
import { TmuxServer } from '../support/tmux-server';
import { RawClient } from './raw-client';

const MEBIBYTE = 1024 * 1024;
const request = (id: number, method: string, params?: object): object => ({ jsonrpc: '2.0', id, method, params });
const echo = (id: number, text: string): object => request(id, 'tmux.run', { args: ['display-message', '-p', text] });
const echoed = (id: number, text: string): object => ({ jsonrpc: '2.0', id, result: { lines: [text] } });

test('requests get their replies however they are cut, and mistakes their own errors', async ({
  launch,
  tmux,
  home,
}) => {
  await tmux.newSession();
  const app = await launch(tmux.args);
  await app.waitForState();
  const client = await RawClient.connect(app.socketPath);
  expect(statSync(app.socketPath).mode & 0o077).toBe(0);

  await test.step('a byte at a time, several in one write, pretty-printed, a batch', async () => {
    expect(await client.exchange(JSON.stringify(echo(1, 'é漢😀')), { chunkSize: 1 })).toEqual([echoed(1, 'é漢😀')]);
    const several = [2, 3, 4].map((id) => JSON.stringify(echo(id, `}${id}`))).join('');
    const replies = [2, 3, 4].map((id) => echoed(id, `}${id}`));
    expect(await client.exchange(several, { count: 3 })).toEqual(expect.arrayContaining(replies));
    expect(await client.exchange(JSON.stringify(echo(5, 'a'), null, 2), { chunkSize: 7 })).toEqual([echoed(5, 'a')]);
    const batch = [echo(6, 'b'), { jsonrpc: '2.0', method: 'state' }, request(7, 'nope')];
    expect(await client.exchange(JSON.stringify(batch))).toMatchObject([
      [echoed(6, 'b'), { id: 7, error: { code: -32601 } }],
    ]);
  });

  await test.step('input that is sent without waiting arrives in order', async () => {
    const words = Array.from({ length: 20 }, (_, index) => `${index},`);
    await Promise.all(words.map((text, index) => app.call(index % 3 ? 'pane.send' : 'pane.paste', { pane: 0, text })));
    await tmux.waitForLine(0, `$ ${words.join('')}`);
  });

  const errorOf = async (method: string, params?: object): Promise<unknown> => {
    const [reply] = await client.exchange(JSON.stringify(request(9, method, params)));
    return (reply as { error?: unknown }).error;
  };

  await test.step('each error names its field', async () => {
    const cases: [method: string, params: object, code: number, field: string][] = [
      ['pane.reed', {}, -32601, 'method'],
      ['pane.read', {}, -32602, 'pane'],
      ['pane.read', { pane: '%0' }, -32602, 'pane'],
      ['pane.read', { pane: 0, histroy: true }, -32602, 'histroy'],
      ['tmux.run', { args: ['ls', 1] }, -32602, 'args[1]'],
      ['command.run', { name: 'tab.nope' }, -32602, 'name'],
      ['connect', { socket_name: 'a', socket_path: 'b' }, -32602, 'socket_path'],
      ['layout.apply', { layout: { vertical: [{}, { width: 0 }] } }, -32602, 'layout.vertical[1].width'],
      ['subscribe', { events: ['output'] }, -32602, 'events[0]'],
      ['pane.read', { pane: 0, connection: 99 }, -32001, 'connection'],
      ['pane.send', { pane: 99, text: 'x' }, -32002, 'pane'],
      ['subscribe', { panes: [99] }, -32002, 'panes'],
      ['layout.export', { window: 99 }, -32003, 'window'],
    ];
    for (const [method, params, code, field] of cases) {
      expect(await errorOf(method, params), JSON.stringify([method, params])).toMatchObject({ code, data: { field } });
    }
    expect(await client.exchange('{"id":1,"method":"state"}')).toMatchObject([{ error: { code: -32600 } }]);
    const failure = await errorOf('tmux.run', { args: ['kill-window', '-t', '@99'] });
    expect(failure).toMatchObject({ code: -32005, message: expect.stringContaining('@99') });
  });

  await test.step('unreadable and oversized input ends that connection alone', async () => {
    const large = `"${'x'.repeat(3 * MEBIBYTE)}",`;
    const cases: [text: string, error: object][] = [
      ['{\n  "id": 1,\n  oops}', { code: -32700, data: { line: 3, column: 3 } }],
      [`["${'x'.repeat(4 * MEBIBYTE + 1)}`, { code: -32008, message: expect.stringContaining('4 MiB') }],
      [`[${large.repeat(6)}`, { code: -32008, message: expect.stringContaining('16 MiB') }],
      ['['.repeat(257), { code: -32008, message: expect.stringContaining('256') }],
    ];
    for (const [text, error] of cases) {
      const other = await RawClient.connect(app.socketPath);
      other.socket.write(text);
      expect(await other.lastWords()).toMatchObject({ id: null, error });
    }
  });

  await test.step('a name that fits twice is refused with the candidates', async () => {
    await tmux.run('rename-window', 'twin', ';', 'new-window', '-d', '-n', 'twin');
    const windows = { code: -32004, data: { field: 'window', candidates: [{ id: 0 }, { id: 1 }] } };
    expect(await errorOf('layout.export', { window: 'twin' })).toMatchObject(windows);
    const second = new TmuxServer(home, 'second');
    await second.newSession();
    await app.call('connect', { socket_name: 'second', session: 'main' });
    await app.readPane(0);
    const sessions = { code: -32004, data: { field: 'connection', candidates: [{ id: 1 }, { id: 2 }] } };
    expect(await errorOf('pane.read', { connection: 'main', pane: 0 })).toMatchObject(sessions);
  });
});

test('panes are read from the window, in tmux and in a plain shell', async ({ launch, tmux }) => {
  const pane = await tmux.newSession();
  await tmux.run('new-window', '-d', 'seq 200; exec cat');
  const app = await launch(tmux.args);
  await app.waitForState();

  await test.step('a pane out of sight is loaded first', async () => {
    await app.page.locator('.pane').waitFor();
    await expect.poll(() => tmux.format('#{pane_width}', 1)).not.toBe('80');
    await expect(async () => expect((await app.readPane(1)).lines).toEqual(await tmux.capture(1))).toPass();
    const { history, lines, ...rest } = await app.readPane(1, { history: true });
    expect([...history, ...lines]).toEqual(await tmux.capture(1, { history: true }));
    expect(rest).toMatchObject({
      rows: lines.length,
      cursor: { x: 0, y: lines.length - 1 },
      alternate: false,
      predicted: '',
    });
  });

  await test.step('text that tmux no longer has', async () => {
    await tmux.run('set-option', '-g', 'history-limit', '10', ';', 'new-window');
    await expect.poll(async () => (await app.readPane(2)).lines[0]).toBe('$');
    await app.call('pane.send', { pane: 2, text: 'seq 1000 1200\r' });
    await tmux.waitForLine(2, '1200');
    expect(await tmux.capture(2, { history: true })).not.toContain('1000');
    await expect.poll(async () => (await app.readPane(2, { history: true })).history).toContain('1000');
  });

  await test.step('a plain shell is a connection with pane 0', async () => {
    const { commands } = await app.call<{ commands: object[] }>('command.list');
    expect(commands).toContainEqual({ name: 'shell.new', title: 'New Plain Shell', keys: [expect.any(String)] });
    await app.call('command.run', { name: 'shell.new' });
    const shell = await app.waitForState('shell');
    expect(shell).toMatchObject({ host: null, session_id: null, windows: [{ id: 0, layout: { pane: 0 } }] });
    await expect.poll(async () => (await app.readPane(0)).lines[0]).toBe('$');
    const subscriber = await app.subscribe({ connection: shell.id });
    await app.call('pane.paste', { pane: 0, text: 'echo $((6 * 7))' });
    await app.call('pane.send', { pane: 0, text: '\r' });
    await expect.poll(async () => (await app.readPane(0)).lines).toContain('42');
    await expect.poll(() => subscriber.events.map(({ data }) => data).join('')).toContain('42\r\n');
    await expect(app.call('tmux.run', { args: ['ls'] })).rejects.toMatchObject({ code: -32006 });
    expect((await app.readPane(pane, { connection: 'main' })).lines).not.toContain('42');
  });
});
