import { mkdirSync, mkdtempSync, readdirSync, realpathSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { userInfo } from 'node:os';
import path from 'node:path';
import { quoteForShell } from '../../shared/text/shell-quote';
import { type Environment, locate, runProgram, tmuxBinary } from './programs';

/** Not the system's temp folder, whose name can be too long for a socket's path. */
const TEMP_PREFIX = '/tmp/mullion-test-';
const CONFIG_FOLDER = process.platform === 'darwin' ? 'Library/Application Support/mullion' : '.config/mullion';

/**
 * One user's computer, in a temp folder. Whatever runs with `env` has its own settings, tmux sockets and ssh config,
 * gets the tmux under test for `tmux`, and has `$ ` for a prompt.
 */
export class Home {
  /** HOME. Tests may put any file of theirs here. */
  readonly path = realpathSync(mkdtempSync(TEMP_PREFIX));
  /** First on PATH. */
  readonly bin = this.resolve('bin');
  readonly settingsFile = this.resolve(CONFIG_FOLDER, 'config.json');
  readonly logFile = this.resolve(CONFIG_FOLDER, 'logs/mullion.log');
  readonly sshConfigFile = this.resolve('.ssh/config');
  readonly knownHostsFile = this.resolve('.ssh/known_hosts');
  readonly controlSocket = this.resolve('run/mullion.sock');
  /** Where `tmux -L NAME` puts its socket. */
  readonly tmuxSocketFolder = this.resolve(`run/tmux-${userInfo().uid}`);

  readonly env: Environment = {
    HOME: this.path,
    USER: userInfo().username,
    LOGNAME: userInfo().username,
    SHELL: locate('bash'),
    PATH: `${this.bin}:${process.env.PATH}`,
    LANG: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8',
    HISTFILE: '/dev/null',
    BASH_SILENCE_DEPRECATION_WARNING: '1',
    XDG_CONFIG_HOME: this.resolve('.config'),
    XDG_STATE_HOME: this.resolve('.local/state'),
    XDG_RUNTIME_DIR: this.resolve('run'),
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    TMUX_TMPDIR: this.resolve('run'),
    MULLION_SOCKET: this.controlSocket,
  };

  /** @param display The X display for the windows of this user, if any. */
  constructor(display?: string) {
    if (display) this.env.DISPLAY = display;
    for (const folder of [this.bin, this.tmuxSocketFolder]) mkdirSync(folder, { recursive: true, mode: 0o700 });
    symlinkSync(tmuxBinary(), path.join(this.bin, 'tmux'));
    // The desktop's opener is there on every machine, and opens nothing.
    this.writeScript('bin/xdg-open', 'exit 0');
    this.setUpShell();
    this.setUpSsh();
  }

  resolve(...parts: string[]): string {
    return path.resolve(this.path, ...parts);
  }

  /** Writes a file in one step, with its folders, and returns its full path. */
  write(file: string, contents: string | Uint8Array, mode = 0o600): string {
    const target = this.resolve(file);
    const draft = this.resolve('.draft');
    mkdirSync(path.dirname(target), { recursive: true });
    writeFileSync(draft, contents, { mode });
    renameSync(draft, target);
    return target;
  }

  writeScript(file: string, body: string): string {
    return this.write(file, `#!/bin/sh\n${body}\n`, 0o700);
  }

  /** A string is written as it is, so that it may be wrong. */
  writeSettings(settings: object | string): void {
    this.write(this.settingsFile, typeof settings === 'string' ? settings : JSON.stringify(settings, null, 2));
  }

  /** Replaces the ssh config with these blocks, followed by the defaults that keep ssh out of the real ~/.ssh. */
  writeSshConfig(blocks: string): void {
    const defaults = `Host *
  UserKnownHostsFile ${this.knownHostsFile}
  GlobalKnownHostsFile /dev/null
  IdentityFile ${this.resolve('.ssh/id_ed25519')}
  IdentitiesOnly yes
  IdentityAgent none`;
    this.write(this.sshConfigFile, `${blocks}\n${defaults}\n`);
  }

  /** Ends every tmux server in this home, those that the app started too, and deletes the folder. */
  async remove(): Promise<void> {
    for (const name of readdirSync(this.tmuxSocketFolder)) {
      const args = ['-S', path.join(this.tmuxSocketFolder, name), 'kill-server'];
      // A socket outlives its server, and then there is nothing to kill.
      await runProgram(tmuxBinary(), args, { env: this.env }).catch(() => '');
    }
    await rm(this.path, { recursive: true, force: true, maxRetries: 10 });
  }

  private setUpShell(): void {
    // The system's profile runs first, and resets both.
    const startUp = `PS1='$ '\nunset PROMPT_COMMAND\nPATH=${quoteForShell(this.bin)}:$PATH\n`;
    this.write('.bashrc', startUp);
    this.write('.bash_profile', startUp);
    this.write('.hushlogin', '');
    this.write('.zshrc', "PS1='$ '\n");
    this.write('.tmux.conf', `set -g default-command 'exec env PS1="$ " bash --noprofile --norc'\n`);
  }

  /** ssh finds its config through the password database and ignores HOME. A later -F overrides this one. */
  private setUpSsh(): void {
    this.writeSshConfig('');
    this.writeScript('bin/ssh', `exec ${quoteForShell(locate('ssh'))} -F ${quoteForShell(this.sshConfigFile)} "$@"`);
  }
}
