import { versionAtLeast } from '../../shared/text/tmux-text';
import { testEverywhere, testLocally } from '../keys/places';
import { eventually, Typist } from '../keys/typist';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored } from '../support/mirror';
import { appWindows, closeWindow, drag, expectWindows, pageWithTab, setBounds } from './desk';

const LEFT = { x: 0, y: 0, width: 700, height: 500 };
const RIGHT = { x: 720, y: 40, width: 500, height: 400 };

testEverywhere(
  'two windows share one connection, each with its size, its keys and its dialogs',
  async ({ tmux, arrive }) => {
    const user = await arrive();
    const { app } = user;
    const [{ id }] = await app.connections();
    await user.press('C-M-S-T');
    await expectWindows(app, ['0', '*1']);
    const second = await pageWithTab(app, 1, Number(id));
    await setBounds(app, user.page, LEFT);
    await setBounds(app, second, RIGHT);
    const widths = versionAtLeast(await tmux.version(), 3, 3) ? '87\n62' : '62\n62';
    await eventually(() => tmux.run('list-windows', '-F', '#{window_width}')).toBe(widths);
    expect((await tmux.run('list-clients')).split('\n')).toHaveLength(1);

    await second.keyboard.type('tmux popup -E "echo Open; head -1"; echo right\n');
    await expect(second.getByRole('dialog')).toContainText('│Open');
    await expect(user.dialog).toHaveCount(0);
    await second.keyboard.press('Enter');
    await tmux.waitForLine(1, 'right');
    await expect(second.locator('.stand-in')).toHaveCount(0);

    await user.prefix('c');
    await eventually(async () => (await appWindows(app)).map(({ tabs }) => tabs.length)).toEqual([2, 1]);
    await user.type('exit\n');
    await expectWindows(app, ['*0', '1']);

    await tmux.run('select-window', '-t', '@1');
    await expectWindows(app, ['0', '*1']);
    await user.type('echo left\n');
    await tmux.waitForLine(0, 'left');
    await user.expectFormat('#{window_id}', '@0');
    for (const pane of [0, 1]) await expectPaneMirrored(app, tmux, pane);

    await closeWindow(app, second);
    await expectWindows(app, ['*0 1']);
    await eventually(() => tmux.run('list-windows', '-F', '#{window_width}')).toBe('87\n87');
  },
);

testLocally('keys typed behind a binding follow it to another window', async ({ tmux, arrive }) => {
  const user = await arrive('bind N run "sleep 0.5" \\; next-window');
  await user.app.call('command.run', { name: 'window.new' });
  await expect((await pageWithTab(user.app, 1)).locator('.pane.active textarea')).toBeFocused();
  await user.prefix('N');
  await user.type('echo followed\n');
  await tmux.waitForLine(1, 'followed');
  expect((await tmux.capture(0))[0]).toBe('$');
});

testLocally('a tab is dragged out and back, and all windows merge', async ({ tmux, arrive }) => {
  const { app, page } = await arrive();
  await tmux.run('new-window', ';', 'new-window');
  await setBounds(app, page, LEFT);
  await drag(page, '.tab[data-window="1"]', { x: 860, y: 300 });
  await expectWindows(app, ['0 2', '*1']);
  await setBounds(app, await pageWithTab(app, 1), RIGHT);
  await drag(page, '.tab[data-window="2"]', { x: 1000, y: 60 });
  await expectWindows(app, ['0', '*1 2']);
  await app.call('command.run', { name: 'tab.moveToNewWindow' });
  await expectWindows(app, ['0', '1', '*2']);
  await app.call('command.run', { name: 'window.mergeAll' });
  await expectWindows(app, ['*0 1 2']);
  await eventually(() => app.electron.windows().length).toBe(1);
});

testLocally('a pane is dragged onto the edge of another, and onto the tab bar', async ({ tmux, arrive }) => {
  const { page } = await arrive();
  await tmux.run('split-window', '-h');
  const box = (await page.locator('.grid.split .pane[data-pane="0"]').boundingBox())!;
  await drag(page, '.pane[data-pane="1"] .pane-handle', { x: box.x + box.width / 2, y: box.y + box.height - 10 });
  await eventually(() => tmux.format('#{pane_left} #{pane_at_top}', 1)).toBe('0 0');
  await expect(page.locator('.divider.level')).toBeVisible();
  await drag(page, '.pane[data-pane="1"] .pane-handle', { x: 600, y: 18 });
  await eventually(() => tmux.format('#{window_id}', 1)).toBe('@1');
});

test('a plain shell moves with its scrollback, and closing a window asks before it ends a program', async ({
  tmux,
  launch,
  cli,
}) => {
  await tmux.newSession('main');
  const app = await launch(tmux.args);
  await app.waitForState();
  await app.call('command.run', { name: 'shell.new' });
  await app.call('pane.send', { connection: 2, pane: 0, text: 'seq 300; cat\r' });
  const read = () => app.readPane(0, { connection: 2, history: true });
  await eventually(async () => (await read()).lines).toContain('300');
  await app.call('command.run', { name: 'tab.moveToNewWindow' });
  await expectWindows(app, ['0', '*0']);
  await expect(app.page.getByRole('tab')).toHaveCount(1);
  const second = await pageWithTab(app, 0, 2);
  await expect(second.locator('.xterm-rows')).toContainText('300');
  expect((await read()).history).toContain('1');

  expect((await cli.run(['--new-window', '--shell'])).code).toBe(0);
  await expectWindows(app, ['0', '0', '*0']);
  await closeWindow(app, second);
  await expect(second.getByRole('dialog')).toContainText('This ends cat');
  // Later, because the page is gone before it could answer.
  await second
    .getByRole('button', { name: 'Close', exact: true })
    .evaluate((button: HTMLElement) => void setTimeout(() => button.click(), 100));
  await closeWindow(app, app.page);
  await eventually(async () => (await app.connections()).map(({ id }) => id)).toEqual([3]);
  expect(await tmux.run('list-windows', '-F', '#{window_id}')).toBe('@0');
});

testLocally(
  'a page that crashes or hangs comes back, and the other window works meanwhile',
  async ({ tmux, arrive }) => {
    const user = await arrive();
    await user.app.call('command.run', { name: 'window.new' });
    const second = await user.app.electron.browserWindow(await pageWithTab(user.app, 1));
    for (const trouble of ['crash', 'hang']) {
      await second.evaluate(({ webContents }, kind) => {
        if (kind === 'crash') webContents.forcefullyCrashRenderer();
        else void webContents.executeJavaScript('for (;;);').catch(() => undefined);
      }, trouble);
      await tmux.typeLine(1, `for i in 1 2; do sleep 1; echo ${trouble}; done`);
      await user.type(`echo beside the ${trouble}\n`);
      await expect(
        user.page.locator('.xterm-rows > div', { hasText: new RegExp(`^beside the ${trouble}`) }),
      ).toBeVisible();
      await expect
        .poll(
          () =>
            user.app.readPane(1).then(
              ({ lines }) => lines,
              () => [],
            ),
          { timeout: 30_000 },
        )
        .toContain(trouble);
    }
  },
);

test('windows keep their tabs through a cut link and a restart', async ({ sshd, relay, launch }) => {
  const { tmux } = sshd;
  await tmux.newSession('main');
  const user = await Typist.sitDown(await launch(sshd.args), tmux);
  await user.app.call('command.run', { name: 'window.new' });
  await setBounds(user.app, await pageWithTab(user.app, 1), RIGHT);
  relay.refuse();
  relay.cut();
  await user.app.waitForState('reconnecting');
  await tmux.typeLine(1, 'echo meanwhile');
  await relay.accept();
  await user.app.waitForState();
  await expectWindows(user.app, ['0', '*1']);
  for (const pane of [0, 1]) await expectPaneMirrored(user.app, tmux, pane);
  await user.app.quit();

  const app = await launch();
  await eventually(async () => (await appWindows(app)).map(({ tabs }) => tabs.map(({ window }) => window))).toEqual([
    [0],
    [1],
  ]);
  const second = await pageWithTab(app, 1);
  await expect(second.locator('.xterm-rows')).toContainText('meanwhile');
  expect(await (await app.electron.browserWindow(second)).evaluate((window) => window.getContentBounds())).toEqual(
    RIGHT,
  );
});
