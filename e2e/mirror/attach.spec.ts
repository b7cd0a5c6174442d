import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored, expectSessionMirrored } from '../support/mirror';

const linesOf = async (app: App, pane: number) => (await app.readPane(pane)).lines.filter(Boolean);

async function reattach(app: App): Promise<void> {
  await app.call('command.run', { name: 'session.detach' });
  await app.waitForState('closed');
  await app.call('command.run', { name: 'session.reconnect' });
  await app.waitForState();
}

test('vim, less and htop look right, take keys and mouse at once, and give the shell back', async ({
  home,
  tmux,
  launch,
}) => {
  home.write('numbers', Array.from({ length: 300 }, (_, line) => `line ${line + 1}\n`).join(''));
  const programs = [
    { command: `vim -u NONE -c 'set nocp mouse=a ttymouse=sgr' numbers`, shows: /^line 1$/, quit: ':q\n' },
    { command: 'less -S --mouse numbers', shows: /^line 1$/, quit: 'q' },
    { command: 'htop -d 1000', shows: /F10Quit/, quit: 'q' },
  ];
  await tmux.newSession('work', { width: 138, height: 36 });
  for (const [pane, { command, shows }] of programs.entries()) {
    if (pane > 0) await tmux.run('new-window');
    await tmux.waitForLine(pane, '$');
    await tmux.typeLine(pane, `echo before ${pane}; ${command}`);
    await tmux.waitForLine(pane, shows);
  }
  const app = await launch(tmux.args);
  const { page } = app;
  const show = async (pane: number) => {
    await page.getByRole('tab').nth(pane).click();
    await expectSessionMirrored(app, tmux, 'work');
  };
  const clickRow = async (row: number, x = 10) => {
    const box = (await page.locator('.xterm-rows > div').nth(row).boundingBox())!;
    await page.mouse.click(box.x + x, box.y + box.height / 2);
  };

  await show(0);
  await clickRow(9);
  await page.keyboard.press('ArrowDown');
  await expect.poll(() => tmux.format('#{cursor_y}', 0)).toBe('10');

  await show(1);
  await page.keyboard.press('ArrowDown');
  await expect.poll(async () => (await tmux.capture(1))[0]).toBe('line 2');
  await page.locator('.pane').hover();
  await page.mouse.wheel(0, 120);
  await expect.poll(async () => (await tmux.capture(1))[0]).not.toBe('line 2');

  await show(2);
  await clickRow((await app.readPane(2)).rows - 1, 20);
  await tmux.waitForLine(2, /Press any key to return/);
  await page.keyboard.press('Space');
  await tmux.waitForLine(2, /F10Quit/);

  for (const [pane, { quit }] of programs.entries()) {
    await show(pane);
    await page.keyboard.type(quit);
    await expect.poll(() => linesOf(app, pane)).toEqual(expect.arrayContaining([`before ${pane}`, '$']));
    await expectPaneMirrored(app, tmux, pane);
  }
});

test('odd output is shown as tmux has it, live and after an attach', async ({ tmux, launch }) => {
  const pane = await tmux.newSession('work', { command: 'exec cat' });
  const tty = await tmux.format('#{pane_tty}', pane);
  const print = (bytes: string) => writeFile(tty, Buffer.from(bytes, 'latin1'));
  await writeFile(tty, `\x1b[31mé漢\x1b[0m \x1b]8;;https://example.com/\x1b\\LINK\x1b]8;;\x1b\\\n${'\n'.repeat(60)}`);
  await print('%end 1 1 1\n%exit\n\x1b[3');
  await tmux.waitForLine(pane, '%exit');
  const app = await launch(tmux.args);

  await test.step('forged protocol lines, and coloured text and a link in history', async () => {
    await expectSessionMirrored(app, tmux, 'work');
    expect(await linesOf(app, pane)).toEqual(['%end 1 1 1', '%exit']);
    expect((await app.readPane(pane, { history: true })).history[0]).toBe('é漢 LINK');
    expect((await app.connections())[0].state).toBe('attached');
  });

  const events = await app.subscribe({ events: ['pane_output'] });
  const arrived = (count: number) => expect.poll(() => events.events.length).toBe(count);
  await test.step('the rest of a sequence that began before the attach, and a character in two halves', async () => {
    await arrived(1);
    await print('2m\xe2\x94');
    await arrived(2);
    await print('\x80\x1b[0m\n\x1bkls\x1b\\out\n');
    await expect.poll(() => linesOf(app, pane)).toEqual(['%end 1 1 1', '%exit', '─', 'out']);
    await expectPaneMirrored(app, tmux, pane);
  });

  await test.step('a capture that holds the exact line that ends it', async () => {
    const reply = await tmux.run('-C', 'display-message', '-p', 'x').catch(() => '');
    const [, time, number] = /%begin (\d+) (\d+)/.exec(reply)!.map(Number);
    const guesses = [0, 1, 2].flatMap((second) =>
      Array.from({ length: 500 }, (_, ahead) => `%end ${time + second} ${number + ahead} 1\n%exit\n`),
    );
    await print(guesses.join(''));
    await app.page.reload();
    await expectPaneMirrored(app, tmux, pane);
    expect((await app.connections())[0].state).toBe('attached');
  });
});

test('busy panes lose and double no line, however often the app attaches or switches session', async ({
  home,
  tmux,
  launch,
}) => {
  home.write('.tmux.conf', 'set -g history-limit 100000\n');
  const counter = `i=0; while [ ! -e stop ]; do i=$((i + 1)); echo $i; sleep 0.002; done; echo $i > "last$TMUX_PANE"; exec cat`;
  await tmux.newSession('other', { command: 'exec cat' });
  await tmux.newSession('work', { command: counter });
  await tmux.run('split-window', '-t', 'work:', counter);
  const app = await launch([...tmux.args, '-t', 'work'], { settings: { scrollback: 100_000 } });
  const numbersOf = async (pane: number) => {
    const { history, lines } = await app.readPane(pane, { history: true });
    return [...history, ...lines].filter(Boolean).map(Number);
  };
  // Checked while the panes still print, so that no audit can have mended anything.
  const expectUnbroken = async () => {
    for (const pane of [1, 2]) {
      const least = Math.max(...(await tmux.capture(pane)).map(Number)) + 10;
      await expect.poll(async () => (await numbersOf(pane)).at(-1)).toBeGreaterThan(least);
      expect((await numbersOf(pane)).filter((number, index) => number !== index + 1).slice(0, 3)).toEqual([]);
    }
  };

  await app.waitForState();
  for (let round = 0; round < 8; round++) {
    await expectUnbroken();
    if (round % 2 === 0) await reattach(app);
    else
      for (const session of ['other', 'work']) await app.call('tmux.run', { args: ['switch-client', '-t', session] });
  }
  await expectUnbroken();
  home.write('stop', '');
  for (const pane of [1, 2]) {
    const last = () => Number(readFileSync(home.resolve(`last%${pane}`), 'utf8'));
    await expect(async () => expect((await numbersOf(pane)).length).toBe(last())).toPass();
  }
});

test('a crashed page comes back by itself, and a snapshot leaves a reader where they were', async ({
  tmux,
  launch,
}) => {
  const pane = await tmux.newSession('work');
  await tmux.run('split-window', '-h', '-d');
  await tmux.typeLine(pane, 'seq 500');
  const app = await launch(tmux.args);
  await expectSessionMirrored(app, tmux, 'work');

  const topRow = app.page.locator(`[data-pane="${pane}"] .xterm-rows > div`).first();
  const top = Number(await topRow.textContent());
  await app.call('command.run', { name: 'view.pageUp' });
  const { rows } = await app.readPane(pane);
  await expect(topRow).toHaveText(String(top - rows + 1));
  // Scrolling by CSI S adds history in tmux alone, so only a snapshot can make the two agree again.
  await tmux.typeLine(pane, `seq 7; printf '\\033[5S'`);
  await tmux.waitForLine(pane, '7');
  await expectPaneMirrored(app, tmux, pane);
  await expect(topRow).toHaveText(String(top - rows + 1));

  await app.electron.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const reloaded = new Promise<void>((resolve) => webContents.once('did-finish-load', () => resolve()));
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    return reloaded;
  });
  await app.call('pane.send', { pane, text: 'echo back\r' });
  await expect.poll(() => linesOf(app, pane)).toContain('back');
  await expectPaneMirrored(app, tmux, pane);
  const panesOnScreen = () =>
    app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(
        `document.querySelectorAll('.pane .xterm').length`,
      ),
    );
  await expect.poll(panesOnScreen).toBe(2);
});
