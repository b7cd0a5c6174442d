import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored, expectSessionMirrored } from '../support/mirror';

async function allLines(app: App, pane: number): Promise<string[]> {
  const { history, lines } = await app.readPane(pane, { history: true });
  return [...history, ...lines];
}

const numbered = (count: number) => `seq -f '%g ${'x'.repeat(100)}' ${count}; echo END`;

test('another pane works during `yes`, and Ctrl-C brings the prompt back', async ({ tmux, launch }) => {
  const app = await launch([...tmux.args, '-t', 'work']);
  await expectSessionMirrored(app, tmux, 'work');
  await app.page.keyboard.type('yes\n');
  await app.page.keyboard.press('Control+Shift+D');
  await app.page.keyboard.type('echo $((6 * 7))\n');
  await expect(app.page.locator('[data-pane="1"]')).toContainText('42');
  await expect(app.page.locator('[data-pane="0"]')).toContainText('yyyy');
  await app.page.keyboard.press('Control+Shift+ArrowLeft');
  await app.page.keyboard.press('Control+c');
  await expect.poll(async () => (await app.readPane(0)).lines.at(-1)).toBe('$');
  await expectSessionMirrored(app, tmux, 'work');

  await test.step('in a session that Mullion made, the scrollback is full after a flood', async () => {
    await app.call('tmux.run', { args: ['new-window'] });
    await app.page.keyboard.type(`${numbered(50_000)}\n`);
    await expect.poll(async () => (await app.readPane(2)).lines).toContain('END');
    const numbers = async () =>
      (await allLines(app, 2))
        .map((line) => parseInt(line))
        .filter(Boolean)
        .slice(-10_000);
    await expect.poll(async () => (await numbers()).every((number, index) => number === 40_001 + index)).toBe(true);
    expect(await numbers()).toHaveLength(10_000);
  });
});

test('with a small history-limit a burst still arrives whole, and a flood leaves a marked gap', async ({
  tmux,
  launch,
}) => {
  const pane = await tmux.newSession('work', { width: 138, height: 36 });
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');
  await app.page.keyboard.type(`${numbered(8000)}\n`);
  await expect.poll(async () => (await app.readPane(pane)).lines).toContain('END');
  await expectPaneMirrored(app, tmux, pane);
  expect((await allLines(app, pane)).filter((line) => /^\d+ x/.test(line))).toHaveLength(8000);

  await app.page.keyboard.type(`${numbered(60_000)} OF FLOOD\n`);
  await expect.poll(async () => (await app.readPane(pane)).lines).toContain('END OF FLOOD');
  await expectPaneMirrored(app, tmux, pane);
  await app.page.keyboard.press('Control+Shift+X');
  await app.page.keyboard.press('Alt+<');
  await expect(app.page.getByRole('note')).toContainText('Earlier output is missing');
});

test('the lossless setting streams a flood that tmux could not give back', async ({ tmux, launch }) => {
  const pane = await tmux.newSession('work', { width: 138, height: 36 });
  const app = await launch(tmux.args, { settings: { lossless: true } });
  await expectSessionMirrored(app, tmux, 'work');
  await app.page.keyboard.type(`${numbered(30_000)}\n`);
  await expect.poll(async () => (await app.readPane(pane)).lines).toContain('END');
  await expectPaneMirrored(app, tmux, pane);
  expect((await app.readPane(pane, { history: true })).history).toHaveLength(10_000);
});

test('a pane out of sight is unloaded, still shows activity, and comes back whole', async ({ tmux, launch }) => {
  const pane = await tmux.newSession('work');
  const app = await launch(tmux.args, { settings: { unloadAfter: 0.1 } });
  await expectSessionMirrored(app, tmux, 'work');
  const terminal = await app.page.locator('.terminal-host').elementHandle();
  await app.page.keyboard.press('Control+Shift+T');
  await expect.poll(() => terminal!.evaluate((host) => host.childElementCount)).toBe(0);

  await tmux.typeLine(pane, 'seq 100000');
  await expect(app.page.getByRole('tab').first()).toHaveAttribute('data-attention', 'activity');
  await tmux.waitForLine(pane, '100000');
  await app.page.getByRole('tab').first().click();
  await expectSessionMirrored(app, tmux, 'work');
});

test('WebGL draws the panes in sight, and a lost context falls back to the DOM', async ({ tmux, launch }) => {
  await tmux.newSession('work');
  const switches = ['--use-angle=swiftshader', '--ignore-gpu-blocklist', '--enable-unsafe-swiftshader'];
  const app = await launch(tmux.args, { settings: { renderer: 'webgl' }, switches });
  const canvas = app.page.locator('.xterm-screen canvas').last();
  await expect(canvas).toBeVisible();
  await expect(app.page.locator('.xterm-rows')).toHaveCount(0);
  await expect
    .poll(async () => (await canvas.boundingBox())?.width)
    .toBe((await app.page.locator('.pane').boundingBox())!.width);
  await canvas.evaluate((element: HTMLCanvasElement) =>
    element.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext(),
  );
  await expect(app.page.locator('.xterm-rows')).toContainText('$');
  await expectSessionMirrored(app, tmux, 'work');
});
