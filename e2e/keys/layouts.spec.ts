import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { versionAtLeast } from '../../shared/text/tmux-text';
import { expect, test } from '../support/fixtures';
import { TmuxServer } from '../support/tmux-server';
import { stopProcess, waitFor } from '../support/wait';
import { XKeyboard } from '../support/x-keyboard';
import { testLocally } from './places';
import { configure, eventually, Typist } from './typist';

// Chords are X key codes, so that each layout gives them its own meaning. Steps of one gesture have a space between.
const [CTRL, SHIFT, ALT, ALT_GR, COMPOSE, SPACE, B, E] = [37, 50, 64, 108, 135, 65, 56, 26];
const PREFIX = `${CTRL}+${B}`;
const EVERYWHERE = ['38', `${SHIFT}+38`, `${ALT}+38`, `${ALT}+${SHIFT}+38`, `${CTRL}+${E}`, `${CTRL}+${ALT}+${E}`];
const NAMED = [`${CTRL}+${SPACE}`, `${ALT}+36`, `${SHIFT}+36`, `${CTRL}+36`, `${ALT}+22`, `${SHIFT}+23`, `${CTRL}+113`];
const LAYOUTS: Record<string, string[]> = {
  'us -option compose:menu': [
    ...NAMED,
    ...[`${CTRL}+60`, `${CTRL}+47`, `${CTRL}+61`, `${CTRL}+11`, `${CTRL}+10`, `${ALT}+60`, `${CTRL}+${SHIFT}+29`],
    ...[`${COMPOSE} 48 ${E}`, `${PREFIX} ${COMPOSE} 48 ${E}`],
  ],
  'us -variant intl': [`48 ${E}`, `${PREFIX} 48 ${E}`, `${PREFIX} ${SHIFT}+48 ${SPACE}`, `${ALT_GR}+24`, `49 ${SPACE}`],
  de: [
    '47',
    `${ALT}+47`,
    `${ALT}+20`,
    `${ALT_GR}+24`,
    `${ALT_GR}+16`,
    `21 ${E}`,
    `${PREFIX} 21 ${E}`,
    `${PREFIX} ${SHIFT}+11`,
  ],
  fr: ['11', `${ALT}+11`, `${ALT}+16`, `${PREFIX} 11`, `${PREFIX} 12`, `34 ${E}`, `${ALT_GR}+19`, `${ALT}+${SHIFT}+59`],
  'ru,us': [`${ALT}+41`, `${PREFIX} 41`, `${SHIFT}+12`, '61'],
};
const BINDINGS = ['-n M-é', 'é', `'"'`, 'а'].map((key, index) => `bind ${key} send-keys -l '<bound ${index}>'`);

for (const [layout, chords] of Object.entries(LAYOUTS)) {
  test(`keys on the layout ${layout} do what they do in xterm`, async ({ home, tmux, launch }) => {
    const keyboard = new XKeyboard(home);
    const oracle = new TmuxServer(home, 'oracle');
    // xterm's own default sends Alt as the eighth bit, which no distribution leaves on.
    const xtermArgs = [
      '-xrm',
      '*metaSendsEscape: true',
      '-xrm',
      '*VT100.translations: #override Alt<Key>Return: insert()',
    ];
    const modes = versionAtLeast(await tmux.version(), 3, 5) ? ['plain', 'unasked', 'extended'] : ['plain'];
    configure(tmux, BINDINGS.join('\n'));

    /** What the pane receives for each gesture. F2 ends one. */
    async function record(server: TmuxServer, mode: string): Promise<Record<string, string>> {
      const file = home.resolve(`${server.socketName}-${mode}`);
      const asking = mode === 'extended' ? String.raw`printf '\033[>4;2m';` : '';
      await server.run('respawn-pane', '-k', `stty raw -echo; ${asking} echo ${mode}; exec cat > ${file}`);
      await server.waitForLine(0, mode);
      const received = (): string[] => (existsSync(file) ? readFileSync(file, 'utf8') : '').split('\x1bOQ');
      const gestures = [...EVERYWHERE, ...chords];
      for (const [index, gesture] of gestures.entries()) {
        await keyboard.press(...gesture.split(' '), '68');
        await eventually(received).toHaveLength(index + 2);
      }
      return Object.fromEntries(gestures.map((gesture, index) => [gesture, received()[index]]));
    }

    for (const server of [tmux, oracle]) await server.newSession('main');
    const user = await Typist.sitDown(await launch(tmux.args), tmux);
    await keyboard.setLayout(layout);
    try {
      for (const mode of modes) {
        for (const server of [tmux, oracle])
          await server.run('set', '-s', 'extended-keys', mode === 'plain' ? 'off' : 'on');
        const xterm = spawn('xterm', [...xtermArgs, '-e', oracle.binary, ...oracle.args, 'attach'], { env: home.env });
        try {
          await waitFor('xterm', async () => (await oracle.run('list-clients', '-F', '#{client_termtype}')) !== '');
          await keyboard.focus(await keyboard.run('xdotool', 'search', '--sync', '--pid', String(xterm.pid)));
          const expected = await record(oracle, mode);
          // With extended keys on, Alt and a Cyrillic letter get lost between xterm and tmux. Here they must arrive.
          const lost = Object.keys(expected).filter((chord) => layout === 'ru,us' && expected[chord] === '');
          const arriving = Object.fromEntries(lost.map((chord) => [chord, expect.stringMatching(/^\x1b./)]));
          await keyboard.focus(user.app);
          await user.app.call('tmux.run', { args: ['set', '-g', '@read', 'again'] });
          expect(await record(tmux, mode), mode).toEqual({ ...expected, ...arriving });
        } finally {
          await stopProcess(xterm);
        }
        await eventually(() => oracle.run('list-clients')).toBe('');
      }
    } finally {
      await keyboard.setLayout('us');
    }
  });
}

testLocally('an input method reaches the key tables and copy mode, in order', async ({ tmux, arrive }) => {
  const user = await arrive('set -g mode-keys vi\nbind 漢 new-window');
  const devtools = await user.page.context().newCDPSession(user.page);
  const compose = async (text: string): Promise<void> => {
    await devtools.send('Input.imeSetComposition', { text: 'k', selectionStart: 1, selectionEnd: 1 });
    await devtools.send('Input.insertText', { text });
  };
  await user.prefix();
  await compose('漢');
  await user.type('echo a');
  await compose('字');
  await user.type('b\n');
  await tmux.waitForLine(1, 'a字b');
  await user.prefix('[', '?');
  await compose('字');
  await user.press('Enter');
  await user.expectFormat('#{pane_search_string}', '字');
});

testLocally('a program gets extended keys once it asks for them', async ({ tmux, arrive }) => {
  const user = await arrive('set -s extended-keys on');
  await user.type(String.raw`printf '\033[>4;2m'; echo asked; cat -v` + '\n');
  await expect(user.page.locator('.xterm-rows > div', { hasText: /^asked/ })).toBeVisible();
  await user.press('C-.', 'Enter');
  await user.expectLine(versionAtLeast(await tmux.version(), 3, 5) ? '^[[27;5;46~' : '^[[46;5u');
});

testLocally('the prefix and a first repeat last as long as tmux says', async ({ tmux, arrive }) => {
  const isKnown = versionAtLeast(await tmux.version(), 3, 6);
  const options = 'set -gq prefix-timeout 5000; set -gq initial-repeat-time 60000; set -g repeat-time 5000';
  const user = await arrive(`${options}\nbind -r y set -ga @ran y`);
  const devtools = await user.page.context().newCDPSession(user.page);
  const pressAfter = (seconds: number): Promise<unknown> =>
    devtools.send('Input.dispatchKeyEvent', {
      type: 'keyDown',
      key: 'y',
      text: 'y',
      timestamp: Date.now() / 1000 + seconds,
    });
  await user.prefix();
  await pressAfter(10);
  await user.press('1');
  await user.expectLine(isKnown ? '$ y1' : '$ 1');
  await user.prefix('y');
  await pressAfter(10);
  await pressAfter(20);
  await user.expectLine(isKnown ? '$ y1y' : '$ 1yy');
  await user.expectFormat('#{@ran}', 'yy');
});

testLocally('a notch of the wheel scrolls a pager by three lines', async ({ tmux, arrive }) => {
  const user = await arrive();
  await user.type('seq 1000 | less\n');
  await expect(user.page.locator('.xterm-rows > div').first()).toHaveText('1');
  const keyboard = new XKeyboard(tmux.home);
  const { x, y } = await user.app.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getBounds(),
  );
  await keyboard.run('xdotool', 'mousemove', String(x + 200), String(y + 200), 'click', '--repeat', '10', '5');
  await eventually(async () => (await tmux.capture(0))[0]).toBe('31');
  await keyboard.run('xdotool', 'mousemove', '0', '0');
});
