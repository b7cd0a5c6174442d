import { randomBytes } from 'node:crypto';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { fromRoot } from '../../scripts/lib/paths.js';
import { NUMBER_MARKS, PLACEHOLDER } from '../../shared/model/pictures';
import { expect, KINDS, test, wrapped } from '../everyday/place';
import { eventually, Typist } from '../keys/typist';
import type { App } from '../support/app';
import { resizeWindow } from '../support/mirror';
import { inkOf } from './pixels';

const magenta = (pixels: number): Buffer => Buffer.alloc(pixels * 3, Buffer.of(255, 0, 255));
const graphics = (keys: string, data = Buffer.alloc(0)): string => `\x1b_G${keys};${data.toString('base64')}\x1b\\`;
/** Only the first cell of a row says where it is. */
const cells = (id: number): string =>
  [0, 1, 2, 3]
    .map((row) => `\x1b[38;5;${id}m${PLACEHOLDER}${NUMBER_MARKS[row]}${PLACEHOLDER.repeat(9)}\x1b[0m\n`)
    .join('');

const expectPicture = (app: App): Promise<void> =>
  expect.poll(async () => (await inkOf(app, 'f0f')).count).toBeGreaterThan(3000);
const expectNone = (app: App): Promise<void> => expect.poll(async () => (await inkOf(app, 'f0f')).count).toBe(0);

test('a large picture stays with its text through a scroll, a split, a tab switch, a flood and a reconnect', async ({
  sshd,
  relay,
  launch,
}) => {
  const { tmux, home } = sshd;
  home.write('.tmux.conf', 'set -g history-limit 20000\nset -g default-command \'exec env PS1="$ " bash --norc\'\n');
  await tmux.newSession('main');
  const user = await Typist.sitDown(await launch(sshd.args), tmux);
  const { app } = user;
  const pixels = magenta(800 * 700);
  let sending = '';
  for (let at = 0; at < pixels.length; at += 3072) {
    sending += wrapped(
      graphics(
        `${at === 0 ? 'a=T,U=1,q=2,i=42,f=24,s=800,v=700,c=10,r=4,' : ''}m=${Number(at + 3072 < pixels.length)}`,
        pixels.subarray(at, at + 3072),
      ),
    );
  }
  home.write('picture', sending);
  home.write('cells', cells(42));
  await user.type('clear; cat picture cells\n');
  await expectPicture(app);

  await user.type('seq 60\n');
  await expectNone(app);
  await user.press('S-PPage');
  await expectPicture(app);
  await user.type('clear; cat cells\n');
  await user.press('C-S-D', 'C-S-T');
  await expectNone(app);
  await user.press('C-S-L');
  await expectPicture(app);
  await tmux.typeLine(0, 'clear; seq 1000000; cat cells');
  await eventually(async () => (await app.readPane(0)).lines).toContain('1000000');
  await expectPicture(app);
  const events = await app.subscribe({ events: ['session_changed'] });
  relay.cut();
  await events.waitForEvent('session_changed');
  await app.page.reload();
  await expectPicture(app);
  await tmux.typeLine(0, 'clear');
  await expectNone(app);
});

for (const kind of KINDS) {
  test(`pictures are shown, deleted and answered for in a ${kind}`, async ({ open, home }) => {
    const place = await open(kind);
    const { app } = place;
    await place.print(
      graphics('q=1,i=5,f=24,o=z,s=80,v=70', deflateSync(magenta(80 * 70))) +
        graphics('a=p,U=1,q=1,i=5,c=10,r=4') +
        cells(5),
    );
    await expectPicture(app);
    await place.print(graphics('a=d,d=I,i=5') + cells(5));
    await expectNone(app);

    const png = await app.electron.evaluate(({ nativeImage }) =>
      nativeImage
        .createFromBitmap(Buffer.alloc(4e6, Buffer.of(255, 0, 255, 255)), { width: 2000, height: 500 })
        .toPNG()
        .toString('base64'),
    );
    home.write('wide.png', Buffer.from(png, 'base64'));
    await place.send(`clear; ${process.execPath} ${fromRoot('dist/cli.cjs')} image wide.png\r`);
    await expect.poll(async () => (await inkOf(app, 'f0f')).width).toBeGreaterThan(1000);

    home.write(
      'asking',
      `${graphics('a=q,i=31,s=1,v=1,f=24', randomBytes(3))}${kind === 'tmux pane' ? wrapped('\x1b[16t') : '\x1b[16t'}`,
    );
    await place.send('clear; stty -echo -icanon; cat asking; timeout --foreground 3 cat -v; stty sane; echo\r');
    await place.shows(/\^\[_Gi=31;OK\^\[\\\^\[\[6;17;8t/);
    await place.shows('$');

    const sixel = `above\n\x1bPq#0;2;100;0;100#0${'!90~-'.repeat(8)}\x1b\\\n\n\n`;
    await place.print(kind === 'tmux pane' ? sixel : graphics('a=T,q=2,f=24,s=80,v=70', magenta(80 * 70)));
    await expectPicture(app);
    await resizeWindow(app, 800, 600);
    await (await app.subscribe({ events: ['pane_output'] })).call('pane.read', { pane: 0 });
    await expectPicture(app);
    await place.print('');
    await expectNone(app);
  });
}

test('a theme of another terminal is imported, and a wrong one names its line', async ({ open, home }) => {
  const place = await open('plain shell');
  await place.desktop.chooseFile(
    home.write('Deep Sea.conf', Buffer.from('\ufeffBACKGROUND #001122\r\nforeground #DDEEFF\r\n', 'utf16le')),
  );
  await place.app.call('command.run', { name: 'view.importTheme' });
  await expect(place.page.locator('#app')).toHaveCSS('background-color', 'rgb(0, 17, 34)');
  expect(await place.app.call('settings.get')).toMatchObject({ settings: { theme: 'deep-sea' }, problems: [] });
  const folder = join(dirname(home.settingsFile), 'themes');
  home.write(join(folder, 'Paper'), 'background = fffff0\nforeground = 111111\n');
  home.write(join(folder, 'wrong'), 'background = 000000\nforeground = greenish\n');
  await expect(place.toasts).toContainText('themes/wrong: line 2');
  await place.app.call('command.run', { name: 'view.theme' });
  await place.page.keyboard.type('paper');
  await expect(place.page.locator('#app')).toHaveCSS('background-color', 'rgb(255, 255, 240)');
});
