import { existsSync, readFileSync } from 'node:fs';
import { unescapeName } from '../../shared/text/tmux-text';
import { expect, test } from '../support/fixtures';
import { LOOPBACK } from '../support/loopback';
import { expectPaneMirrored } from '../support/mirror';
import { locate, runProgram } from '../support/programs';
import { TmuxServer } from '../support/tmux-server';
import { waitFor } from '../support/wait';
import {
  answer,
  attach,
  button,
  closeConnection,
  command,
  connect,
  notice,
  onHost,
  reaches,
  sessionsOf,
  typeLine,
  waitForText,
} from './steps';

test('the picker lists sessions, hosts and recent connections, by keyboard', async ({ launch, home, sshd }) => {
  const [local, remote] = [new TmuxServer(home, 'default'), new TmuxServer(sshd.home, 'default')];
  await local.newSession('notes');
  await remote.newSession('build');
  await remote.newSession('deploy');
  await remote.run('new-window', '-t', 'deploy:');
  const included = home.write('.ssh/more', 'Host from-include\n');
  home.write(home.sshConfigFile, `Include ${included}\n${readFileSync(home.sshConfigFile, 'utf8')}`);
  const app = await launch(['--shell']);
  const options = app.page.getByRole('option');
  await waitForText(app, 0, /\$$/);

  await app.page.keyboard.press('Control+Shift+O');
  await expect(options).toContainText([/notes.*1 window/, /from-include.*ssh host/, /testhost.*ssh host/]);
  sshd.relay.refuse();
  await answer(app, 'testhost');
  await expect(notice(app)).toContainText('refused');
  await sshd.relay.accept();
  await button(app, 'Try again').click();
  await expect(options).toHaveText([/build.*1 window$/, /deploy.*2 windows/]);
  await app.page.keyboard.press('ArrowDown');
  await app.page.keyboard.press('Enter');
  expect(await app.waitForState()).toMatchObject({ host: 'testhost', session_name: 'deploy' });
  expect(sshd.relay.traffic.connections, 'one login lists and attaches').toBe(1);

  await test.step('a recent connection', async () => {
    await closeConnection(app);
    await command(app, 'session.connect');
    await expect(options.filter({ hasText: 'recent' })).toContainText(['testhost: deploy']);
    await answer(app, 'testhost: deploy');
    expect(await app.waitForState()).toMatchObject({ host: 'testhost', session_name: 'deploy' });
    await closeConnection(app);
  });

  await test.step('a new session on a host', async () => {
    await command(app, 'session.connect');
    await options.filter({ hasText: /^testhostssh host/ }).click();
    await expect(options).toContainText(['build']);
    await answer(app, `it's $new`);
    expect(await app.waitForState()).toMatchObject({ session_name: `it's $new` });
    await closeConnection(app);
  });

  await test.step('a local session', async () => {
    await command(app, 'session.connect');
    await answer(app, 'notes');
    expect(await app.waitForState()).toMatchObject({ host: null, session_name: 'notes' });
  });
});

test('prompts are answered in the app, and no answer is kept', async ({ launch, home, sshd }) => {
  const pane = await sshd.tmux.newSession();
  sshd.forgetHostKey();
  const app = await launch(sshd.args);
  const dialog = app.page.getByRole('dialog');

  await test.step('a new host key is never accepted unasked', async () => {
    await expect(dialog).toContainText(/Trust testhost\?.*fingerprint is SHA256:/s);
    await answer(app, '');
    await answer(app, 'no');
    await expect(notice(app)).toContainText('The host key of testhost was not accepted');
    expect(readFileSync(home.knownHostsFile, 'utf8')).toBe('');
    await button(app, 'Try again').click();
    await button(app, 'Trust and connect').click();
    await app.waitForState();
    expect(readFileSync(home.knownHostsFile, 'utf8')).toContain('ssh-ed25519');
    await typeLine(app, 'echo $((6 * 7))');
    await sshd.tmux.waitForLine(pane, '42');
    await expectPaneMirrored(app, sshd.tmux, pane);
  });

  await test.step('a passphrase', async () => {
    const id = await connect(app, onHost(sshd, 'main', sshd.hostWithPassphrase));
    await expect(dialog.getByLabel(/Enter passphrase for key/)).toHaveAttribute('type', 'password');
    await app.page.keyboard.press('Escape');
    await button(app, 'Connect').click();
    const field = await dialog.locator('input').elementHandle();
    await answer(app, 'wrong words');
    await field!.waitForElementState('hidden');
    await expect(dialog.locator('input')).toHaveValue('');
    await answer(app, sshd.passphrase);
    await reaches(app, id, 'attached');
  });

  await test.step('a password, then a one-time code', async () => {
    // sshd could check a password only against the real account, so a stand-in asks as ssh does.
    home.writeScript(
      'bin/ssh',
      `stty -echo
printf "me@testhost's password: "; read -r password
printf '\\n(me@testhost) Verification code: '; read -r code
stty echo
[ "$password/$code" = 'pass $word/918273' ] && exec ${locate('ssh')} "$@"`,
    );
    const id = await connect(app, onHost(sshd, 'other'));
    await expect(dialog.getByLabel("me@testhost's password:")).toHaveAttribute('type', 'password');
    await answer(app, 'pass $word');
    await expect(dialog).toContainText('Verification code:');
    await answer(app, '918273');
    await reaches(app, id, 'attached');
  });

  await app.quit();
  const secrets = ['open sesame', 'wrong words', 'pass $word'];
  const search = ['-rlF', ...secrets.flatMap((secret) => ['-e', secret]), home.resolve('.config')];
  await expect(runProgram('grep', search), 'grep finds nothing').rejects.toMatchObject({ code: 1 });
  for (const secret of secrets) expect(app.output).not.toContain(secret);
});

test('errors name their cause', async ({ launch, home, sshd, relay }) => {
  const app = await launch(['--shell']);
  async function expectFailure(host: string, title: string, detail: string | RegExp): Promise<void> {
    await reaches(app, await connect(app, onHost(sshd, 'main', host)), 'closed');
    await expect(notice(app).getByRole('heading')).toHaveText(title);
    await expect(notice(app)).toContainText(detail);
    await closeConnection(app);
  }

  // The resolver turns down a name with an empty label without asking any server.
  await expectFailure('no..such.invalid', 'Unknown host: no..such.invalid', 'Could not resolve');
  await expectFailure(sshd.hostWithWrongKey, 'Authentication failed on testhost-wrong-key', 'Permission denied');

  relay.refuse();
  await expectFailure(sshd.host, 'testhost refused the connection', `port ${relay.port}`);
  await relay.accept();

  const knownHosts = readFileSync(home.knownHostsFile, 'utf8');
  await sshd.changeHostKey();
  await expectFailure(sshd.host, 'The host key of testhost has changed', /eavesdropping.*known_hosts/s);
  expect(readFileSync(home.knownHostsFile, 'utf8')).toBe(knownHosts);
  sshd.trustHostKey();

  sshd.home.writeScript('old/tmux', 'echo tmux 3.1c');
  sshd.configure({ path: sshd.home.resolve('old') });
  await expectFailure(sshd.host, 'tmux 3.1c on testhost is too old', '3.2 or newer');

  sshd.home.write('.bash_profile', `PATH=${sshd.home.resolve('empty')}\n`);
  sshd.configure({ path: sshd.home.resolve('empty') });
  await expectFailure(sshd.host, 'tmux was not found on testhost', 'remoteTmuxPaths');

  await test.step('a path for that host mends it', async () => {
    await sshd.tmux.newSession();
    home.writeSettings({ remoteTmuxPaths: { testhost: '~/bin/tmux' } });
    await waitFor('the settings', async () => JSON.stringify(await app.call('settings.get')).includes('~/bin/tmux'));
    await attach(app, onHost(sshd, 'main'));
  });
});

test('names stay text in every login shell, behind banners and noise', async ({ launch, home, sshd, relay }) => {
  const app = await launch(['--shell']);
  const names: string[] = [];
  const startUp = `printf 'Last login: never\\n%%exit\\n\\033[1mmail\\033[m\\377'; echo warning >&2; printf 'Loading: '`;
  for (const shell of ['sh', 'bash', 'zsh', 'fish']) {
    await test.step(shell, async () => {
      sshd.configure({ shell, banner: 'Authorized use only\nPassword:\n', startUp });
      const name = `-${shell} '"\\ $(touch ran) \`touch ran\`; #(touch ran) #{pid} {a,b} * ~ ! é漢\\`;
      names.push(name);
      expect(await attach(app, onHost(sshd, name))).toMatchObject({ session_name: name });
      await closeConnection(app);
    });
  }
  expect((await sessionsOf(sshd.tmux)).map(unescapeName).sort()).toEqual(names.sort());

  await test.step('host names', async () => {
    const everyHost = `Host *\n  HostName ${LOOPBACK}\n  Port ${relay.port}\n`;
    home.write(home.sshConfigFile, `${readFileSync(home.sshConfigFile, 'utf8')}${everyHost}`);
    const wrapper = readFileSync(home.resolve('bin/ssh'), 'utf8');
    home.writeScript('bin/ssh', `printf '%s\\n' "$@" >"$HOME/arguments"\n${wrapper}`);
    const host = `<b>it's; $(touch ran)`;
    await reaches(app, await connect(app, onHost(sshd, 'main', host)), 'closed');
    await expect(notice(app).getByRole('heading')).toContainText(host);
    expect(readFileSync(home.resolve('arguments'), 'utf8')).toContain(`\n--\n${host}\n`);
    await expect(connect(app, onHost(sshd, 'main', '-oProxyCommand=touch ran'))).rejects.toThrow('must not begin');
  });
  expect([home.resolve('ran'), sshd.home.resolve('ran')].filter(existsSync)).toEqual([]);
});

test('a host without a locale, and a session made there', async ({ launch, sshd }) => {
  sshd.configure({ startUp: 'unset LANG LC_ALL LC_CTYPE' });
  const app = await launch([...sshd.args, '-t', 'né'], { settings: { scrollback: 9000 } });
  expect(await app.waitForState()).toMatchObject({ session_name: 'né' });
  await sshd.tmux.run('rename-window', 'é 漢');
  await expect(app.page.getByRole('tab')).toContainText('é 漢');

  await test.step('its history covers the scrollback, and the global options are untouched', async () => {
    await app.call('tmux.run', { args: ['split-window'] });
    expect(await sshd.tmux.run('list-panes', '-F', '#{history_limit}')).toBe('10001\n10001');
    expect(await sshd.tmux.run('show-options', '-gv', 'history-limit')).toBe('2000');
    expect(await sshd.tmux.run('show-options', '-g')).not.toContain('mullion');
  });

  await test.step('Ctrl-C reaches its programs', async () => {
    await sshd.tmux.waitForLine(0, '$');
    await sshd.tmux.typeLine(0, `sh -c 'echo started; exec sleep 100'`);
    await sshd.tmux.waitForLine(0, 'started');
    await app.call('pane.send', { pane: 0, text: '\x03' });
    await expect.poll(() => sshd.tmux.format('#{pane_current_command}', 0)).toBe('bash');
  });
});
