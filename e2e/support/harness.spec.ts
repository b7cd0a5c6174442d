// The other specs are only as good as these fixtures: a relay that does not stall would make them pass for nothing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from './fixtures';
import type { Home } from './home';
import { runProgram } from './programs';
import { stopProcess } from './wait';

const ssh = (home: Home, ...args: string[]): Promise<string> =>
  runProgram('ssh', ['-o', 'BatchMode=yes', ...args], { env: home.env });

test('tmux is private, has a quiet prompt, and can be killed and started again', async ({ tmux, home }) => {
  const pane = await tmux.newSession('work', { width: 100, height: 10 });
  await tmux.typeLine(pane, 'echo $HOME;');
  await expect.poll(() => tmux.capture(pane)).toEqual(['$ echo $HOME;', home.path, '$', ...Array(7).fill('')]);
  expect(await tmux.panes()).toMatchObject([{ id: pane, x: 0, y: 0, width: 100, active: true, command: 'bash' }]);
  expect(await runProgram('tmux', ['-L', tmux.socketName, 'ls', '-F', '#S'], { env: home.env })).toBe('work');

  await tmux.kill();
  expect(await tmux.newSession()).toBe(0);
});

test('the remote host has its own home, shell and PATH, and the tmux under test', async ({ home, sshd, tmux }) => {
  expect(await ssh(home, sshd.host, 'pwd; tmux -V')).toBe(`${sshd.home.path}\ntmux ${await tmux.version()}`);
  await sshd.tmux.newSession('far');
  expect(await ssh(home, sshd.host, `tmux -L ${sshd.tmux.socketName} ls -F '#S'`)).toBe('far');

  sshd.configure({ shell: 'fish', startUp: 'echo noise' });
  expect(await ssh(home, sshd.host, 'echo $FISH_VERSION')).toMatch(/^noise\n\d/);
  sshd.configure({ path: '/nowhere', banner: 'Keep out\n' });
  await expect(ssh(home, '-t', sshd.host, 'tmux')).rejects.toThrow(/Keep out.*tmux: command not found/s);
});

test('ssh meets a passphrase, a wrong key, and a changed and a new host key', async ({ home, sshd }) => {
  const askpass = home.writeScript('askpass', `echo ${sshd.passphrase}`);
  const env = { ...home.env, SSH_ASKPASS: askpass, SSH_ASKPASS_REQUIRE: 'force' };
  expect(await runProgram('ssh', [sshd.hostWithPassphrase, 'echo in'], { env })).toBe('in');
  await expect(ssh(home, sshd.hostWithPassphrase, 'true')).rejects.toThrow('Permission denied');
  await expect(ssh(home, sshd.hostWithWrongKey, 'true')).rejects.toThrow('Permission denied');

  await sshd.changeHostKey();
  await expect(ssh(home, sshd.host, 'true')).rejects.toThrow('IDENTIFICATION HAS CHANGED');
  sshd.forgetHostKey();
  await expect(ssh(home, sshd.host, 'true')).rejects.toThrow('Host key verification failed');
});

test('the relay delays, stalls and cuts an open connection', async ({ home, sshd, relay }) => {
  const echo = spawn('ssh', [sshd.host, 'cat'], { env: home.env });
  const roundTrip = async (): Promise<number> => {
    const start = performance.now();
    echo.stdin.write('x');
    await once(echo.stdout, 'data');
    return performance.now() - start;
  };
  try {
    await roundTrip();
    relay.delay(100);
    const { roundTrips } = relay.traffic;
    expect(await roundTrip()).toBeGreaterThanOrEqual(200);
    expect(relay.traffic.roundTrips).toBe(roundTrips + 1);
    relay.delay(0);

    relay.stallOpenConnections();
    let isAnswered = false;
    const answer = roundTrip().then(() => (isAnswered = true));
    expect(await ssh(home, sshd.host, 'echo new')).toBe('new');
    expect(isAnswered).toBe(false);
    relay.resume();
    await answer;

    relay.cut();
    await expect.poll(() => echo.exitCode).toBe(255);
  } finally {
    await stopProcess(echo);
  }
});

test('the relay refuses, stalls and slows new connections', async ({ home, sshd, relay }) => {
  relay.refuse();
  await expect(ssh(home, sshd.host, 'true')).rejects.toThrow('Connection refused');
  await relay.accept();
  relay.stall();
  await expect(ssh(home, '-o', 'ConnectTimeout=1', sshd.host, 'true')).rejects.toThrow('timed out');
  relay.resume();

  relay.limitRate(1_000_000);
  const start = performance.now();
  expect(await ssh(home, sshd.host, 'head -c 1000000 /dev/zero')).toHaveLength(1_000_000);
  expect(performance.now() - start).toBeGreaterThanOrEqual(1000);
});
