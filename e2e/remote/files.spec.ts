import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname } from 'node:path';
import { fromRoot } from '../../scripts/lib/paths.js';
import { Desktop } from '../everyday/desktop';
import { eventually, readText, Typist } from '../keys/typist';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { listenOnLoopback } from '../support/loopback';
import { toasts, typeLine, waitForText } from './steps';

const NAME = `-a 'b' "c" $(touch pwned)\né漢`;
const PICTURE = fromRoot('assets/icons/64x64.png');

const copy = async (app: App, method: string, params: object): Promise<string> =>
  (await app.call<{ path: string }>(method, { pane: 0, ...params })).path;

async function controlClick(user: Typist, text: string): Promise<void> {
  const { x, y } = await user.pointAt(text, user.page.locator('.pane[data-pane="0"]'));
  await user.page.mouse.move(x, y, { steps: 2 });
  await user.page.keyboard.down('Control');
  await user.page.mouse.click(x + 8, y);
  await user.page.keyboard.up('Control');
}

for (const way of ['over ssh', 'under a takeover']) {
  test(`files and folders go both ways and overwrite nothing, ${way}`, async ({ home, sshd, relay, launch }) => {
    await sshd.tmux.newSession();
    const app = await launch(way === 'over ssh' ? sshd.args : ['--shell']);
    if (way !== 'over ssh') {
      await waitForText(app, 0, /\$$/);
      await typeLine(app, 'ssh -t testhost tmux -L test -CC attach');
    }
    await app.waitForState();
    const bytes = randomBytes(300_000);
    const [file, to] = [home.write(`${NAME}.bin`, bytes), home.resolve('saved')];
    mkdirSync(to);
    for (const name of [`${NAME}.bin`, `${NAME}-2.bin`]) {
      expect(await copy(app, 'file.put', { path: file })).toBe(sshd.home.resolve(name));
      expect(await copy(app, 'file.get', { path: `${NAME}.bin`, to })).toBe(`${to}/${name}`);
      expect(readFileSync(`${to}/${name}`).equals(bytes)).toBe(true);
    }
    home.write(`tree/${NAME}/deep`, 'leaf');
    symlinkSync('/etc', home.resolve('tree/out'));
    await copy(app, 'file.put', { path: home.resolve('tree') });
    await copy(app, 'file.get', { path: 'tree', to });
    expect([readText(`${to}/tree/${NAME}/deep`), readdirSync(`${to}/tree`)]).toEqual(['leaf', [NAME]]);
    await expect(copy(app, 'file.get', { path: 'missing', to })).rejects.toThrow('no such file');
    expect([readdirSync(to).length, existsSync(sshd.home.resolve('pwned')), relay.traffic.connections]).toEqual([
      3,
      false,
      1,
    ]);
    if (way !== 'over ssh') await expect(app.call('port.forward', { port: 3000 })).rejects.toThrow('typed “tmux -CC”');
  });
}

test('a cancel, a cut link and a full disk leave no half file', async ({ home, sshd, relay, launch }) => {
  await sshd.tmux.newSession();
  const user = await Typist.sitDown(await launch(sshd.args), sshd.tmux);
  const { app, page } = user;
  const path = home.write('big', randomBytes(20e6));
  sshd.home.write('far', readFileSync(path));
  const leftovers = (): string[] => [
    ...readdirSync(sshd.home.path).filter((name) => /^big|^\.mullion/.test(name)),
    ...readdirSync(home.path).filter((name) => /^far|^\.mullion/.test(name)),
  ];
  relay.limitRate(1e6);
  const cut = async (): Promise<void> => {
    const before = relay.traffic.connections;
    relay.cut();
    await eventually(() => relay.traffic.connections).toBeGreaterThan(before);
  };
  for (const stop of [() => page.getByRole('button', { name: 'Cancel' }).click(), cut]) {
    for (const [method, params] of [
      ['file.put', { path }],
      ['file.get', { path: 'far', to: home.path }],
    ] as const) {
      await app.waitForState();
      await expect(page.getByRole('progressbar')).toHaveCount(0);
      const copying = expect(copy(app, method, params)).rejects.toThrow(/cancelled|lost/);
      await expect(page.getByRole('progressbar')).toBeVisible();
      await stop();
      await copying;
      await eventually(leftovers).toEqual([]);
    }
  }
  relay.limitRate(Infinity);
  await app.waitForState();
  sshd.home.writeScript('bin/cat', 'head -c 1000; echo "cat: No space left on device" >&2; exit 1');
  await expect(copy(app, 'file.put', { path })).rejects.toThrow('No space left');
  await eventually(leftovers).toEqual([]);
});

test('a pasted image and a dropped file are typed as paths on the host', async ({ home, sshd, launch }) => {
  sshd.configure({ startUp: 'export TMPDIR=$HOME' });
  await sshd.tmux.newSession();
  const user = await Typist.sitDown(await launch(sshd.args), sshd.tmux);
  await user.app.electron.evaluate(
    ({ clipboard, nativeImage }, file) => clipboard.writeImage(nativeImage.createFromPath(file)),
    PICTURE,
  );
  await user.type('printf "%s\\0" >typed ');
  await user.press('C-S-V');
  await user.expectLine(/pasted\.png/);
  const devtools = await user.page.context().newCDPSession(user.page);
  const data = { items: [], files: [home.write(NAME, 'dropped')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await devtools.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
  await user.expectLine(/é漢/);
  await user.press('Enter');
  await eventually(() => readText(sshd.home.resolve('typed'))).toContain(NAME);
  const [image, file] = readText(sshd.home.resolve('typed'))!.split('\0');
  expect([readFileSync(image, 'latin1').slice(1, 4), basename(file), readText(file)]).toEqual(['PNG', NAME, 'dropped']);
  expect([file.startsWith(sshd.home.path), statSync(dirname(file)).mode & 0o777]).toEqual([true, 0o700]);
});

test('a click on a local link forwards its port, which outlasts a cut', async ({ sshd, relay, launch }) => {
  const server = createServer((_request, response) => response.setHeader('Connection', 'close').end('served'));
  const port = await listenOnLoopback(server);
  try {
    await sshd.tmux.newSession();
    const user = await Typist.sitDown(await launch(sshd.args), sshd.tmux);
    const desktop = await Desktop.replace(user.app);
    await user.type(`clear; echo http://localhost:$((${port}))/page\n`);
    await expect(user.page.locator('.xterm-rows > div').first()).toContainText(`:${port}/page`);
    await controlClick(user, `http://localhost:${port}`);
    await eventually(() => desktop.opened()).toHaveLength(1);
    const { local_port } = await user.app.call<{ local_port: number }>('port.forward', { port });
    // The host is this computer, so the same number is taken.
    expect([await desktop.opened(), local_port === port]).toEqual([[`http://localhost:${local_port}/page`], false]);
    const page = () =>
      fetch(`http://127.0.0.1:${local_port}/`).then(
        (response) => response.text(),
        () => 'refused',
      );
    expect(await page()).toBe('served');
    relay.cut();
    await eventually(() => relay.traffic.connections).toBe(2);
    await eventually(page).toBe('served');
    await user.palette('forwarded ports');
    await user.type('close\n');
    await eventually(() => user.app.call('port.list')).toEqual({ ports: [] });
    expect(await page()).toBe('refused');
  } finally {
    server.close();
  }
});

test('a path opens in the editor on its host, is previewed, and is downloaded from quick select', async ({
  home,
  sshd,
  launch,
}) => {
  await sshd.tmux.newSession();
  sshd.home.write('src/app.ts', '');
  sshd.home.write('out/shot.png', readFileSync(PICTURE));
  sshd.home.write('log', '\x1b[H\x1b[Jsrc/app.ts:12:5 error\n\nout/shot.png\n');
  const settings = { editorCommand: 'echo {file} {line} {column} >edited; cat' };
  const user = await Typist.sitDown(await launch(sshd.args, { settings }), sshd.tmux);
  await user.type('cat log\n');
  await expect(user.page.locator('.xterm-rows')).toContainText('out/shot.png');
  const { x, y } = await user.pointAt('shot', user.page.locator('.pane'));
  await user.page.mouse.move(x, y, { steps: 2 });
  await expect(user.page.getByRole('img', { name: 'out/shot.png' })).toHaveJSProperty('naturalWidth', 64);
  await user.press('C-S-Space', 'A', 'Down', 'Down', 'Enter');
  await expect(toasts(user.app)).toContainText('Saved as');
  expect(readFileSync(home.resolve('Downloads/shot.png'))).toEqual(readFileSync(PICTURE));
  await controlClick(user, 'src/app.ts');
  await eventually(() => readText(sshd.home.resolve('edited'))).toBe(`${sshd.home.resolve('src/app.ts')} 12 5\n`);
  await expect(user.page.locator('.pane')).toHaveCount(2);
});
