import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { userInfo } from 'node:os';
import { quoteForShell } from '../../shared/text/shell-quote';
import { isRoot } from '../../scripts/lib/programs.js';
import { Home } from './home';
import { listenOnLoopback, LOOPBACK } from './loopback';
import { locate, runProgram } from './programs';
import { Relay } from './relay';
import { TmuxServer } from './tmux-server';
import { stopProcess } from './wait';

export interface RemoteOptions {
  /** The whole of PATH on the host. One without tmux on it makes a host that has none. */
  path?: string;
  /** The login shell, by name or path. bash by default. */
  shell?: string;
  /** Shown before authentication. */
  banner?: string;
  /** A line of sh that runs at each login, like a noisy start-up file. */
  startUp?: string;
  /** Lines for sshd_config, which take precedence over the usual ones. */
  config?: string[];
}

/** Debian's sshd wants this folder when it runs as root, and leaves making it to its service. */
const PRIVILEGE_SEPARATION_FOLDER = '/run/sshd';

async function generateKey(file: string, passphrase = ''): Promise<string> {
  for (const old of [file, `${file}.pub`]) rmSync(old, { force: true });
  await runProgram(locate('ssh-keygen'), ['-q', '-t', 'ed25519', '-a', '1', '-C', '', '-N', passphrase, '-f', file]);
  return readFileSync(`${file}.pub`, 'utf8').trim();
}

/**
 * A remote host: a real sshd on loopback, behind a relay, with a `Home` and a tmux of its own.
 * Each connection gets a fresh `sshd -i`, so a changed option or host key holds from the next one on.
 */
export class Sshd {
  /** Destinations in the client's ssh config. This one logs in without a question. */
  readonly host = 'testhost';
  /** This one's key needs `passphrase`. */
  readonly hostWithPassphrase = 'testhost-passphrase';
  /** This one's key is not authorized. */
  readonly hostWithWrongKey = 'testhost-wrong-key';
  readonly passphrase = 'open sesame';

  readonly home = new Home();
  readonly tmux = new TmuxServer(this.home);
  /** The client's ssh config, for `-F`. ssh in the client's `Home` reads it without being told. */
  readonly configFile: string;
  /** The arguments for `mullion` that select `tmux` on `host`. */
  readonly args: string[];
  /** What sshd has logged. */
  log = '';

  private readonly hostKeyFile = this.home.resolve('sshd/host_key');
  private readonly sessions = new Set<ChildProcess>();

  private constructor(
    private readonly client: Home,
    private readonly listener: Server,
    readonly relay: Relay,
  ) {
    this.configFile = client.sshConfigFile;
    this.args = ['--ssh', this.host, '-F', this.configFile, ...this.tmux.args];
    listener.on('connection', (socket) => this.serve(socket));
  }

  /** Starts a host that `client` knows and has keys for. */
  static async start(client: Home, options: RemoteOptions = {}): Promise<Sshd> {
    if (isRoot() && process.platform === 'linux') mkdirSync(PRIVILEGE_SEPARATION_FOLDER, { recursive: true });
    const listener = createServer({ pauseOnConnect: true, noDelay: true });
    const sshd = new Sshd(client, listener, await Relay.start(await listenOnLoopback(listener)));
    sshd.configure(options);
    await Promise.all([sshd.changeHostKey(), sshd.setUpClient()]);
    sshd.trustHostKey();
    return sshd;
  }

  /** Replaces all options. */
  configure({ path, shell = 'bash', banner, startUp = '', config = [] }: RemoteOptions): void {
    const env = { ...this.home.env, SHELL: locate(shell), ...(path === undefined ? {} : { PATH: path }) };
    const exports = Object.entries(env).map(([name, value]) => `export ${name}=${quoteForShell(value)}`);
    // Debian's bash reads its start-up files when it sees SSH_CLIENT at the top level, and they would change PATH.
    const login = this.home.writeScript(
      'sshd/login',
      `${exports.join('\n')}
export SHLVL=1
cd "$HOME"
${startUp}
[ -z "$SSH_ORIGINAL_COMMAND" ] || exec "$SHELL" -c "$SSH_ORIGINAL_COMMAND"
exec "$SHELL" -l`,
    );
    const lines = [
      ...config,
      `HostKey ${this.hostKeyFile}`,
      `AuthorizedKeysFile ${this.home.resolve('sshd/authorized_keys')}`,
      `Banner ${banner === undefined ? 'none' : this.home.write('sshd/banner', banner)}`,
      `ForceCommand ${login}`,
      // The account's real shell runs ForceCommand, and must not read the real start-up files.
      `SetEnv HOME=${this.home.path}`,
      'PermitUserRC no',
      'StrictModes no',
      'UsePAM no',
      'PasswordAuthentication no',
      'KbdInteractiveAuthentication no',
      'PrintMotd no',
    ];
    this.home.write('sshd/config', `${lines.join('\n')}\n`);
  }

  /** From now on the host presents a key that differs from the one the client knows. */
  async changeHostKey(): Promise<void> {
    await generateKey(this.hostKeyFile);
  }

  /** Makes the host a new one to the client. */
  forgetHostKey(): void {
    this.client.write(this.client.knownHostsFile, '');
  }

  trustHostKey(): void {
    const key = readFileSync(`${this.hostKeyFile}.pub`, 'utf8');
    this.client.write(this.client.knownHostsFile, `[${LOOPBACK}]:${this.relay.port} ${key}`);
  }

  async stop(): Promise<void> {
    this.relay.stop();
    this.listener.close();
    await Promise.all([...this.sessions].map((session) => stopProcess(session)));
    await this.home.remove();
  }

  private async setUpClient(): Promise<void> {
    const keyFor = (host: string): string => this.client.resolve('.ssh', `${host}.key`);
    const [plainKey, lockedKey] = await Promise.all([
      generateKey(keyFor(this.host)),
      generateKey(keyFor(this.hostWithPassphrase), this.passphrase),
      generateKey(keyFor(this.hostWithWrongKey)),
    ]);
    this.home.write('sshd/authorized_keys', `${plainKey}\n${lockedKey}\n`);
    const blockFor = (host: string): string => `Host ${host}
  HostName ${LOOPBACK}
  Port ${this.relay.port}
  User ${userInfo().username}
  IdentityFile ${keyFor(host)}
`;
    this.client.writeSshConfig([this.host, this.hostWithPassphrase, this.hostWithWrongKey].map(blockFor).join('\n'));
  }

  private serve(socket: Socket): void {
    const args = ['-i', '-e', '-f', this.home.resolve('sshd/config')];
    const session = spawn(locate('sshd'), args, { stdio: [socket, socket, 'pipe'] });
    socket.destroy();
    session.stderr.on('data', (chunk: Buffer) => (this.log += chunk.toString()));
    session.once('exit', () => this.sessions.delete(session));
    this.sessions.add(session);
  }
}
