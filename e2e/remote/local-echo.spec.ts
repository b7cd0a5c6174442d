import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectPaneMirrored } from '../support/mirror';
import { waitFor } from '../support/wait';
import { textOf, waitForText } from './steps';

const PANE = 0;
const ONE_WAY_MS = 100;

const predicted = async (app: App): Promise<string> => (await app.readPane(PANE)).predicted;

/** Notes all that the overlay ever draws. The result gives what it drew since the last call. */
async function watchOverlay(app: App): Promise<() => Promise<string[]>> {
  const drawn = await app.page.evaluateHandle(() => {
    const texts: string[] = [];
    new MutationObserver(() => {
      const text = document.querySelector('.layer.echo')?.textContent;
      if (typeof text === 'string' && text !== texts.at(-1)) texts.push(text);
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
    return texts;
  });
  return () => drawn.evaluate((texts) => texts.splice(0));
}

/** Types letters until one is predicted, which shows that the program is trusted. */
async function earnTrust(app: App, drawn: () => Promise<string[]>): Promise<void> {
  await drawn();
  await waitFor('a prediction', async () => {
    const before = await textOf(app, PANE);
    await app.page.keyboard.press('a');
    await waitFor('the echo', async () => (await textOf(app, PANE)) !== before);
    return (await drawn()).length > 0;
  });
}

async function expectNoOverlay(app: App): Promise<void> {
  await expect(app.page.locator('.layer.echo, .predicting')).toHaveCount(0);
  expect(await predicted(app)).toBe('');
}

test('typing shows before its echo on a slow link, but never a password', async ({ launch, home, sshd, relay }) => {
  await sshd.tmux.newSession();
  const app = await launch(sshd.args);
  await app.waitForState();
  const { keyboard } = app.page;
  const drawn = await watchOverlay(app);
  const roundTrip = app.page.getByTitle('Round trip to the server');
  async function clearLine(): Promise<void> {
    await keyboard.press('Control+e');
    await keyboard.press('Control+u');
    await waitForText(app, PANE, /\$$/);
  }

  await test.step('auto turns on with the delay, which the status bar shows', async () => {
    relay.delay(ONE_WAY_MS);
    await expect(roundTrip).toHaveText(/^[2-9]\d\d ms$/);
    await earnTrust(app, drawn);
  });

  await test.step('the overlay has the keys, and the buffer does not', async () => {
    const before = await textOf(app, PANE);
    relay.stall();
    const sent = app.call('pane.send', { pane: PANE, text: 'x漢yz\x7f\x1b[D\x1b[D\x1b[C-' });
    const { lines, predicted: text } = await waitFor('the prediction', async () => {
      const contents = await app.readPane(PANE);
      return contents.predicted !== '' && contents;
    });
    relay.resume();
    await sent;
    expect([lines[0], text]).toEqual([before, 'x漢-y']);
    await waitForText(app, PANE, /x漢-y$/);
    await expectNoOverlay(app);
    await clearLine();
  });

  for (const [name, line, waits] of [
    ['at a prompt', 'read -sp Password: word', true],
    ['typed on right after Enter', 'read -sp Password: word', false],
    ['typed on right after Enter, with no prompt', 'read -s word', false],
  ] as const) {
    await test.step(`a password ${name}`, async () => {
      await keyboard.type('w=');
      await earnTrust(app, drawn);
      await keyboard.type(`; ${line}; echo got \${#word}`);
      await waitForText(app, PANE, /word}$/);
      await keyboard.press('Enter');
      await drawn();
      if (waits) await waitForText(app, PANE, /\nPassword:$/);
      await keyboard.type('hunter2hunter2', { delay: 50 });
      expect(await predicted(app)).toBe('');
      await keyboard.press('Enter');
      await waitForText(app, PANE, /got 14\n\$$/);
      expect(await drawn()).toEqual([]);
    });
  }

  await test.step('off', async () => {
    home.writeSettings({ localEcho: 'off' });
    await expect.poll(() => app.call('settings.get')).toMatchObject({ settings: { localEcho: 'off' } });
    await keyboard.type('abcdefgh', { delay: 80 });
    await waitForText(app, PANE, /abcdefgh$/);
    expect(await drawn()).toEqual([]);
  });
  await expectPaneMirrored(app, sshd.tmux, PANE);
});

test('nothing is left over after a wrong guess, a timeout, a resize or a lost link', async ({
  launch,
  sshd,
  relay,
}) => {
  // It echoes as a shell would, except that it answers x with Y, and q not at all.
  const program = sshd.home.writeScript('program', `stty -echo -icanon; printf '> '; exec stdbuf -o0 tr x Y`);
  await sshd.tmux.newSession('main', { command: `${program} | stdbuf -o0 tr -d q` });
  const app = await launch(sshd.args, { settings: { localEcho: 'on' } });
  await app.waitForState();
  relay.delay(ONE_WAY_MS);
  await expect(app.page.getByTitle('Round trip to the server')).toBeVisible();
  const drawn = await watchOverlay(app);

  async function mispredict(key: string, upset: () => unknown): Promise<void> {
    // The snapshot that follows the last step may withdraw the trust just before the key.
    await waitFor(`the guess ${key}`, async () => {
      await earnTrust(app, drawn);
      await app.page.keyboard.press(key);
      return (await drawn()).includes(key);
    });
    await upset();
    await expectNoOverlay(app);
    // The guess may be noted again while it still shows, but nothing else may.
    expect((await drawn()).filter((text) => text !== key)).toEqual([]);
    await app.waitForState();
    await expectPaneMirrored(app, sshd.tmux, PANE);
  }

  await test.step('a wrong guess', () => mispredict('x', () => waitForText(app, PANE, /Y$/)));
  await test.step('a timeout', () => mispredict('q', () => undefined));
  await test.step('a resize', () =>
    mispredict('q', async () => {
      await sshd.tmux.run('resize-window', '-x', '70');
      await waitFor('the new size', async () => (await app.readPane(PANE)).cols === 70);
      expect(await predicted(app)).toBe('');
    }));
  await test.step('a lost link', () =>
    mispredict('q', async () => {
      relay.cut();
      await app.waitForState('reconnecting');
      expect(await predicted(app)).toBe('');
    }));
});
