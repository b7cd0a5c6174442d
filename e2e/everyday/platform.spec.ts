import { readFileSync } from 'node:fs';
import { fromRoot } from '../../scripts/lib/paths.js';
import { XKeyboard } from '../support/x-keyboard';
import { expect, test } from './place';

test('in a plain shell, Backspace erases a whole character', async ({ open }) => {
  const place = await open('plain shell');
  await place.send('echo reading; head -1 | od -An -c\r');
  await place.shows('reading');
  await place.send('é\x7f\r');
  await place.shows('  \\n');
});

test('the same host twice brings its connection forward', async ({ sshd, launch, cli }) => {
  await sshd.tmux.newSession('main');
  const app = await launch(sshd.args);
  await app.waitForState();
  await app.call('command.run', { name: 'shell.new' });
  expect((await cli.run(sshd.args)).code).toBe(0);
  await expect(app.page.locator('.chip')).toHaveAttribute('aria-current', 'true');
  expect(await app.connections()).toHaveLength(2);
});

test('quitting through the control socket is answered', async ({ open, cli }) => {
  const { app } = await open('plain shell');
  const { code, stdout } = await cli.run(['ctl', 'command.run', '{"name":"app.quit"}']);
  expect([code, stdout.trim()]).toEqual([0, '{}']);
  await expect.poll(() => app.process.exitCode).toBe(0);
});

test('the desktop file names the class of the window', async ({ open, home }) => {
  const { app } = await open('plain shell');
  const id = await app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getNativeWindowHandle().readUInt32LE(),
  );
  const name = /^StartupWMClass=(.*)$/m.exec(readFileSync(fromRoot('assets/package/mullion.desktop'), 'utf8'))![1];
  expect(await new XKeyboard(home).run('xprop', '-id', String(id), 'WM_CLASS')).toContain(`"${name}"`);
});

test('a start that fails shows what Chromium said', async ({ cli, home }) => {
  const { code, stderr } = await cli.run([], {
    env: { MULLION_DISPLAY: 'wayland', WAYLAND_DISPLAY: home.resolve('none') },
  });
  expect(code).not.toBe(0);
  expect(stderr).toMatch(/ERROR.*Wayland[^]*MULLION_DISPLAY=x11/);
});

test('Open Settings says where the file is, though the desktop never answers', async ({ open, home }) => {
  home.writeScript('bin/xdg-open', 'exec sleep 20');
  const place = await open('plain shell');
  await place.app.call('command.run', { name: 'settings.open' });
  await expect(place.toasts).toContainText('config.json');
  await place.page.keyboard.type('echo free\n');
  await place.shows('free');
});
