import { readFileSync } from 'node:fs';
import { expect, KINDS, test, wrapped } from './place';

const osc52 = (text: string): string => `\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`;

for (const kind of KINDS) {
  test(`the clipboard and links in a ${kind}`, async ({ open, home }) => {
    const place = await open(kind);
    const { page, desktop } = place;
    const holds = (text: string, name?: 'selection'): Promise<void> =>
      expect.poll(() => desktop.clipboard(name)).toBe(text);

    await test.step('a selection is the primary one, and a wrapped line copies as one', async () => {
      const long = 'wrapped-'.repeat(30);
      await place.print(`${long}\nword other`);
      await page.mouse.click(...(await place.pointAt(3, 0)), { clickCount: 3 });
      await holds(long, 'selection');
      expect(await desktop.clipboard()).not.toBe(long);
      await place.press('Control+Shift+C');
      await holds(long);
    });

    await test.step('copy on select, middle click and the context menu', async () => {
      await place.configure({ copyOnSelect: true });
      await page.mouse.dblclick(...(await place.pointAt(1, 2)));
      await holds('word');
      await page.mouse.click(...(await place.pointAt(20, 9)), { button: 'middle' });
      await place.shows('$ word');
      await desktop.setClipboard('-menu');
      await page.mouse.click(...(await place.pointAt(20, 9)), { button: 'right' });
      await expect.poll(() => desktop.pickFromMenu('edit.paste')).toBe(true);
      await place.shows('$ word-menu');
      await place.send('\x15');
    });

    await test.step('a dropped file types its quoted path', async () => {
      const file = home.write("it's $HOME.txt", 'dropped contents\n');
      await place.send('cat ');
      const [x, y] = await place.pointAt(20, 9);
      const devtools = await page.context().newCDPSession(page);
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
        await devtools.send('Input.dispatchDragEvent', {
          type,
          x,
          y,
          data: { items: [], files: [file], dragOperationsMask: 1 },
        });
      }
      await place.shows(/HOME\.txt'$/);
      await place.send('\r');
      await place.shows('dropped contents');
    });

    await test.step('OSC 52 writes, bare or wrapped, unless that is turned off', async () => {
      await place.print(osc52('bare é'));
      await holds('bare é');
      if (kind === 'tmux pane') {
        await place.print(wrapped(osc52('wrapped')));
        await holds('wrapped');
      }
      await desktop.setClipboard('secret');
      await place.configure({ clipboardWrite: false });
      await place.print(osc52('refused'));
      expect(await desktop.clipboard()).toBe('secret');
      await place.configure({ clipboardWrite: true });
    });

    await test.step('OSC 52 never reads', async () => {
      const read = '\x1b]52;c;?\x07';
      home.write('ask', read + (kind === 'tmux pane' ? wrapped(read) : ''));
      await place.send('cat ask; echo asked $?; head -1 >answer; echo answered $?\r');
      await place.shows('asked 0');
      await place.press('Enter');
      await place.shows(/answered 0/);
      expect(readFileSync(home.resolve('answer'), 'utf8')).toBe('\n');
    });

    await test.step('a paste cannot end its own brackets', async () => {
      await place.send(String.raw`clear; stty -icanon -echo; printf '\033[?2004hon\n'; cat -v` + '\r');
      await place.shows('on');
      await desktop.setClipboard('one\x1b[201~\r\ntwo');
      await place.press('Control+Shift+V');
      await place.shows('^[[200~one');
      await place.shows('two^[[201~');
      await place.send('\x03');
    });

    await test.step('several lines without brackets need a yes', async () => {
      await place.shows('$');
      await place.send(String.raw`clear; stty sane; printf '\033[?2004loff\n'; cat >pasted` + '\r');
      await place.shows('off');
      for (const answer of ['Cancel', 'Paste']) {
        await desktop.setClipboard(`${answer} 1\n${answer} 2\n`);
        await place.press('Control+Shift+V');
        await expect(place.dialog).toContainText('Paste 2 lines?');
        await place.dialog.getByRole('button', { name: answer }).click();
      }
      await expect.poll(() => readFileSync(home.resolve('pasted'), 'utf8')).toBe('Paste 1\nPaste 2\n');
      await place.send('\x04');
    });

    await test.step('links show their target, and safe ones open on Ctrl-click', async () => {
      const link = (url: string, text: string): string => `\x1b]8;;${url}\x1b\\${text}\x1b]8;;\x1b\\`;
      const targets = ['file:///nowhere/run.sh', 'https://real.example/', 'https://plain.example/a?b=1'] as const;
      await place.print(
        [link(targets[0], 'a local file'), link(targets[1], 'https://shown.example/'), `(${targets[2]})`].join('\n'),
      );
      await place.outlastAudit();
      for (const [row, target] of targets.entries()) {
        const point = await place.pointAt(5, row);
        await page.mouse.move(...point);
        await expect(page.getByRole('tooltip')).toContainText(`${target} ·`);
        await page.mouse.click(...point);
        await page.keyboard.down('Control');
        await page.mouse.click(...point);
        await page.keyboard.up('Control');
      }
      await expect.poll(() => desktop.opened()).toEqual(targets.slice(1));
      await expect(place.toasts).toContainText('Only http, https and mailto');
    });

    await test.step('quick select copies by label, and opens by capital', async () => {
      const texts = ['3fa9c01d', 'src/漢/main.ts:12', 'https://quick.example/x'];
      await place.print(`see ${texts[2]}, ${texts[1]} and ${texts[0]}.`);
      for (const [index, label] of [...'asd'].entries()) {
        await place.press('Control+Shift+Space');
        await expect(page.locator('.hint')).toHaveText(['d', 's', 'a']);
        await place.press(label);
        await holds(texts[index]!);
      }
      await place.press('Control+Shift+Space');
      await place.press('Shift+D');
      await expect.poll(() => desktop.opened()).toContain(texts[2]);
    });
  });
}
