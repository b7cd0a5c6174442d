import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createConnection, createServer } from 'node:net';
import { Desktop } from '../everyday/desktop';
import { eventually } from '../keys/typist';
import type { App } from '../support/app';
import { expect, test } from '../support/fixtures';
import type { Home } from '../support/home';
import { listenOnLoopback } from '../support/loopback';
import { expectPaneMirrored } from '../support/mirror';
import { locate, runProgram } from '../support/programs';
import { stopProcess, waitFor } from '../support/wait';
import { button, clientsOf, command, notice, toasts } from './steps';

function configure(home: Home, lines: string): void {
  home.write(home.sshConfigFile, `${lines}\n${readFileSync(home.sshConfigFile, 'utf8')}`);
}

async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listenOnLoopback(server);
  await once(server.close(), 'close');
  return port;
}

const greetingAt = (port: number): Promise<string> =>
  new Promise((resolve) => {
    const socket = createConnection(port, '127.0.0.1').setTimeout(1000, () => socket.destroy());
    socket
      .on('data', (bytes) => resolve(String(bytes)))
      .on('error', () => undefined)
      .on('close', () => resolve(''));
  });

async function comesBack(app: App, trouble: () => void): Promise<void> {
  const events = await app.subscribe({ events: ['session_changed'] });
  trouble();
  await waitFor('a new attach', () => events.events.length > 0, 40_000);
}

test("a master of the user's is used and never harmed, and ours leaves nothing behind", async ({
  home,
  sshd,
  relay,
  launch,
}) => {
  configure(home, `ControlMaster auto\nControlPath ${home.resolve('master-%h')}`);
  await sshd.tmux.newSession();
  const app = await launch(sshd.args);
  await app.waitForState();
  const other = spawn(home.resolve('bin/ssh'), [sshd.host, 'cat'], { env: home.env });
  const echoes = async (): Promise<void> => {
    other.stdin.write('alive');
    expect(String((await once(other.stdout, 'data'))[0])).toBe('alive');
  };
  try {
    await echoes();
    await command(app, 'session.detach');
    await app.waitForState('closed');
    await echoes();
    await command(app, 'session.reconnect');
    await app.waitForState();
    await app.call('file.put', { pane: 0, path: home.write('sent', 'x') });
    expect(relay.traffic.connections).toBe(2);
    await app.quit();
    await echoes();
  } finally {
    await stopProcess(other);
  }
  const killed = await launch(sshd.args);
  await killed.waitForState();
  await killed.kill();
  await eventually(() => readdirSync(home.resolve('run')).filter((name) => name.startsWith('mullion-'))).toEqual([]);
  await eventually(() => clientsOf(sshd.tmux)).toEqual([]);
});

test('a jump host with a lasting master is left behind when its link goes silent', async ({
  home,
  sshd,
  relay,
  launch,
}) => {
  const inner = `Host inner\nHostName 127.0.0.1\nPort ${relay.port}\nProxyJump ${sshd.host}\nIdentityFile ${home.resolve('.ssh/testhost.key')}`;
  configure(home, `ControlMaster auto\nControlPersist 60\nControlPath ${home.resolve('master-%n')}\n${inner}`);
  await sshd.tmux.newSession();
  const ssh = (...args: string[]) =>
    once(spawn(home.resolve('bin/ssh'), args, { env: home.env, stdio: 'ignore' }), 'exit');
  await ssh(sshd.host, 'true');
  try {
    const app = await launch(['--ssh', 'inner', ...sshd.tmux.args]);
    await app.waitForState();
    expect(relay.traffic.connections).toBe(2);
    await comesBack(app, () => relay.stallOpenConnections());
    await expectPaneMirrored(app, sshd.tmux, 0);
  } finally {
    await ssh('-O', 'exit', sshd.host);
  }
});

test('forwards and the agent work again after a silent loss, and a refused forward harms no pane', async ({
  home,
  sshd,
  relay,
  launch,
}) => {
  const greeter = createServer((socket) => socket.on('error', () => undefined).end('hello'));
  const [target, local, remote, refused, nobody] = [
    await listenOnLoopback(greeter),
    await freePort(),
    await freePort(),
    await freePort(),
    await freePort(),
  ];
  const agent = spawn(locate('ssh-agent'), ['-D', '-a', home.resolve('agent')]);
  try {
    const env = { ...home.env, SSH_AUTH_SOCK: home.resolve('agent') };
    await waitFor('the agent', () => runProgram(locate('ssh-add'), [home.resolve('.ssh/testhost.key')], { env }));
    const forwards = [
      `LocalForward ${local} 127.0.0.1:${target}`,
      `RemoteForward ${remote} 127.0.0.1:${target}`,
      `LocalForward ${refused} 127.0.0.1:${nobody}`,
    ];
    configure(
      home,
      `${forwards.join('\n')}\nExitOnForwardFailure yes\nForwardAgent yes\nIdentityAgent ${env.SSH_AUTH_SOCK}`,
    );
    sshd.configure({ startUp: 'export TMPDIR=$HOME' });
    const app = await launch([...sshd.args, '-t', 'main'], { env });
    await app.waitForState();
    await comesBack(app, () => relay.stallOpenConnections());
    for (const port of [local, remote]) await eventually(() => greetingAt(port)).toBe('hello');
    await sshd.tmux.typeLine(0, 'ssh-add -l');
    await sshd.tmux.waitForLine(0, /ED25519/);

    const events = await app.subscribe({ panes: [0], events: ['pane_output', 'exit'] });
    await sshd.tmux.typeLine(0, 'while [ ! -e stop ]; do seq 50; done; echo stopped');
    for (let visit = 0; visit < 20; visit++) await greetingAt(refused);
    sshd.home.write('stop', '');
    await sshd.tmux.waitForLine(0, 'stopped');
    await expectPaneMirrored(app, sshd.tmux, 0);
    expect(JSON.stringify(events.events)).not.toMatch(/open failed|"exit"/);
    await expect(toasts(app)).toBeEmpty();
  } finally {
    greeter.close();
    await stopProcess(agent);
  }
});

test('a quiet ssh stops after one refused login', async ({ home, sshd, relay, launch }) => {
  configure(
    home,
    'LogLevel QUIET\nRemoteCommand exit\nSessionType none\nStdinNull yes\nRequestTTY no\nForkAfterAuthentication yes',
  );
  await sshd.tmux.newSession();
  const app = await launch(sshd.args);
  await app.waitForState();
  sshd.home.write('sshd/authorized_keys', '');
  relay.cut();
  await expect(notice(app)).toContainText('Authentication failed');
  expect([(await app.connections())[0].state, relay.traffic.connections]).toEqual(['closed', 2]);
});

test('a login that prints a link shows it, and takes Enter', async ({ sshd, launch }) => {
  sshd.configure({ startUp: 'echo "Visit https://example.org/device, enter AB-12, then press Enter"; read -r _' });
  const app = await launch(sshd.args);
  const desktop = await Desktop.replace(app);
  await expect(notice(app)).toContainText('AB-12');
  await app.page.getByRole('link').click();
  await eventually(() => desktop.opened()).toEqual(['https://example.org/device']);
  await button(app, 'Send Enter').click();
  await app.waitForState();
});

test('tcsh attaches, reconnects and takes files', async ({ home, sshd, relay, launch }) => {
  sshd.configure({ shell: 'tcsh', startUp: 'echo noise' });
  await sshd.tmux.newSession();
  const app = await launch(sshd.args);
  await app.waitForState();
  await comesBack(app, () => relay.cut());
  const { path } = await app.call<{ path: string }>('file.put', { pane: 0, path: home.write('a!b\n\\c', 'sent') });
  expect([path, readFileSync(path, 'utf8')]).toEqual([sshd.home.resolve('a!b\n\\c'), 'sent']);
});

test('a tmux that only a login has on its PATH is found', async ({ sshd, launch }) => {
  mkdirSync(sshd.home.resolve('brew'));
  symlinkSync(sshd.tmux.binary, sshd.home.resolve('brew/tmux'));
  sshd.home.write('.bash_profile', 'echo Welcome; PATH=$HOME/brew\n');
  sshd.configure({ path: sshd.home.resolve('empty') });
  await sshd.tmux.newSession('main');
  expect((await (await launch(sshd.args)).waitForState()).session_name).toBe('main');
});
