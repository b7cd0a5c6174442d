import { existsSync } from 'node:fs';
import { versionAtLeast } from '../../shared/text/tmux-text';
import { expect, test } from '../support/fixtures';
import { differencesOfLayout, expectSessionMirrored, resizeWindow } from '../support/mirror';
import { attachOrdinaryClient } from '../support/ordinary-client';

test('three panes follow a resize pixel by pixel, and nothing is clipped', async ({ tmux, launch }) => {
  await tmux.newSession('work');
  await tmux.run('split-window', '-h', ';', 'split-window', '-v');
  const app = await launch(tmux.args);
  await app.waitForState();
  const slack = () =>
    app.page.evaluate(() => {
      const [stage, grid] = ['.stage', '.grid'].map((selector) =>
        document.querySelector(selector)!.getBoundingClientRect(),
      );
      const [right, bottom] = [stage.right - grid.right - 8, stage.bottom - grid.bottom - 8];
      return right > -1 && right <= 8 && bottom > -1 && bottom < 18 ? 'less than a cell' : [right, bottom];
    });
  for (let pixel = 0; pixel < 20; pixel++) {
    await resizeWindow(app, 900 + pixel, 560 + pixel);
    await expect.poll(slack).toBe('less than a cell');
    await expect.poll(() => differencesOfLayout(app, tmux, 'work')).toEqual([]);
  }
  await expectSessionMirrored(app, tmux, 'work');
});

test('a second client of another size stays usable, and has the window to itself afterwards', async ({
  tmux,
  launch,
}) => {
  const pane = await tmux.newSession('work');
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');
  const size = () => tmux.format('#{window_width}x#{window_height}', pane);
  await tmux.run('set', '-g', 'window-size', 'largest');
  const client = await attachOrdinaryClient(tmux, 'work', 180, 51);
  await expect.poll(size).toBe('180x50');
  await expectSessionMirrored(app, tmux, 'work');

  const changes = await app.subscribe({ events: ['layout_change'] });
  for (const round of [1, 2]) {
    client.write(`echo client ${round}\r`);
    await tmux.waitForLine(pane, `client ${round}`);
    await app.page.keyboard.type(`echo app ${round}\n`);
    await tmux.waitForLine(pane, `app ${round}`);
    await expectSessionMirrored(app, tmux, 'work');
  }
  expect(changes.events).toEqual([]);

  await test.step('the cursor stays in view in a window that is larger than ours', async () => {
    await app.page.keyboard.type('seq 100\n');
    await tmux.waitForLine(pane, '100');
    await expect(app.page.locator('.xterm-cursor')).toBeInViewport();
  });

  client.kill();
  await resizeWindow(app, 800, 500);
  await expect.poll(size).toMatch(/^100x/);
  await app.quit();
  await attachOrdinaryClient(tmux, 'work', 91, 31);
  await expect.poll(size).toBe('91x30');
});

test('changes that tmux does not announce show up', async ({ tmux, launch }) => {
  await tmux.newSession('work');
  await tmux.typeLine(0, 'seq 100');
  await tmux.run('split-window', '-h', ';', 'split-window', '-v', ';', 'new-window', '-d', '-t', ':5');
  const app = await launch(tmux.args);
  const { page } = app;
  const change = async (...args: string[]) => {
    await tmux.run(...args);
    await expectSessionMirrored(app, tmux, 'work');
  };
  await expectSessionMirrored(app, tmux, 'work');

  await change('rotate-window');
  await change('swap-pane', '-s', '%0', '-t', '%1');
  await change('clear-history', '-t', '%0');
  await change('respawn-pane', '-k', '-t', '%0', 'echo respawned; exec cat');
  await change('send-keys', '-R', '-t', '%0');
  await change('move-window', '-r');
  await expect(page.getByRole('tab').last()).toHaveText(/^1/);
  await change('swap-window', '-d', '-s', ':0', '-t', ':1', ';', 'select-window', '-t', '@0');

  await change('set-option', '-w', 'pane-border-status', 'top', ';', 'select-pane', '-t', '%1', '-T', '<b>built</b>');
  await expect(page.locator('[data-pane="1"] .border-title')).toContainText('"<b>built</b>"');

  await change('set-option', '-w', 'remain-on-exit', 'on', ';', 'respawn-pane', '-k', '-t', '%1', 'seq 3000; exit 3');
  await expect(page.locator('[data-pane="1"] .pane-notice')).toContainText('The program has exited with status 3');
  await expectSessionMirrored(app, tmux, 'work');
  await page.getByRole('button', { name: 'Restart' }).click();
  await change('respawn-window', '-k', 'exec cat');
  await expect(page.locator('.pane')).toHaveCount(1);
});

test('a pane whose only row goes to its title shows nothing, and loses nothing', async ({ tmux, launch }) => {
  await tmux.newSession('work', { command: 'seq 30; exec cat' });
  await tmux.run('split-window', '-v', '-l', '1', 'seq 3; printf last; exec cat');
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');
  await tmux.run('resize-pane', '-t', '%1', '-y', '1', ';', 'set-option', '-w', 'pane-border-status', 'bottom');
  // tmux 3.8 leaves the pane a row of its own.
  expect(await tmux.format('#{pane_height}', 1)).toBe(versionAtLeast(await tmux.version(), 3, 8) ? '1' : '0');
  await app.page.reload();
  await expectSessionMirrored(app, tmux, 'work');
  await tmux.run('resize-pane', '-t', '%1', '-y', '5');
  await expectSessionMirrored(app, tmux, 'work');
});

test('names are stored and shown as typed, and nothing in them runs', async ({ home, tmux, launch }) => {
  await tmux.newSession('work');
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');
  for (const name of ['a;b', '#(touch x)', '$HOME', '~', '-x', '<b>', 'a\\b', '#[fg=red]é 漢 "q" %Y']) {
    await app.page.keyboard.press('Control+Shift+R');
    await app.page.getByLabel('Tab name').fill(name);
    await app.page.keyboard.press('Enter');
    await expect(app.page.getByRole('tab').locator('.name')).toHaveText(name);
    expect((await app.connections())[0].windows[0].name).toBe(name);
  }
  expect(existsSync(home.resolve('x'))).toBe(false);
});

test('a floating pane is drawn once, above the tiled ones', async ({ home, tmux, launch }) => {
  await tmux.newSession('work', { width: 138, height: 36 });
  await tmux.run('split-window', '-h');
  const canFloat = (await tmux.run('list-commands')).includes('new-pane');
  if (canFloat) await tmux.run('new-pane', '-x', '30', '-y', '8', '-X', '55', '-Y', '3');
  else await tmux.run('split-window', '-v');
  // An older tmux has none, so its layout is rewritten on the way into the form that 3.7 gives.
  const tmuxPath = canFloat
    ? 'tmux'
    : home.writeScript('floating-tmux', `exec python3 ${import.meta.dirname}/float-last-pane.py "$@"`);
  const app = await launch(tmux.args, { settings: { tmuxPath } });

  const [window] = (await app.waitForState()).windows;
  expect(window.floating.map(({ pane }) => pane)).toEqual([2]);
  expect(window.layout).toMatchObject({ horizontal: [{ pane: 0 }, { pane: 1 }] });
  await expect(app.page.locator('.pane')).toHaveCount(3);
  await expect(app.page.locator('.pane.floating')).toHaveAttribute('data-pane', '2');
  const box = (await app.page.locator('.pane.floating').boundingBox())!;
  const onTop = ({ x, y }: typeof box) =>
    document.elementFromPoint(x + 20, y + 20)?.closest<HTMLElement>('.pane')?.dataset.pane;
  expect(await app.page.evaluate(onTop, box)).toBe('2');
  await expectSessionMirrored(app, tmux, 'work');
});
