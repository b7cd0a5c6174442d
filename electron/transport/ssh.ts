import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quoteForShell } from '../../shared/text/shell-quote';
import { CHILD_ENVIRONMENT } from './environment';

/** How to log in to a host, given what the user's ssh config says about it. */
export interface SshLogin {
  destination: string;
  /** `-F` and its file, if one was given. */
  config: string[];
  options: string[];
  /** The socket through which files and ports share the login. */
  controlPath: string;
  /** If not, the login is the user's own, and must never be ended or changed. */
  isOwn: boolean;
  forwardsAgent: boolean;
  /** The config's port forwards are left out, to be asked for once the last login has let go of them. */
  defersForwards: boolean;
}

const LOCAL_PATIENCE_MS = 10_000;
const MAX_JUMPS = 8;
/** A socket's path has room for about 100 bytes, and ssh adds 17 of its own. */
const MAX_FOLDER_LENGTH = 60;
/** Settings that would keep ssh from running our command. An older ssh rejects the names that it does not list. */
const NEUTRAL = { remotecommand: 'none', sessiontype: 'default', stdinnull: 'no', forkafterauthentication: 'no' };

const option = (name: string, value: string): string[] => ['-o', `${name}=${value}`];
const withoutTokens = (text: string): string => text.replaceAll('%', '%%');

function runSsh(args: string[]): Promise<{ ok: boolean; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    const options = { env: CHILD_ENVIRONMENT, timeout: LOCAL_PATIENCE_MS };
    execFile('ssh', args, options, (error, stdout, stderr) => resolve({ ok: !error, stdout, stderr })).stdin?.end();
  });
}

/** Empty if ssh cannot read its config, which the login itself then reports. */
async function settingsOf(args: string[]): Promise<Map<string, string>> {
  const { stdout } = await runSsh(['-G', ...args]);
  return new Map([...stdout.matchAll(/^(\w+) (.*)$/gm)].map(([, name, value]) => [name!, value!]));
}

/**
 * `ProxyJump` spelled out as a `ProxyCommand`, because `-o` does not reach a jump host. Without these options the jump
 * could become a master that others share and our detach ends, or go on using one whose link is dead.
 */
async function jumpOptions(
  jumps: string | undefined,
  config: string[],
  shared: string[],
  depth = 0,
): Promise<string[]> {
  if (!jumps || jumps === 'none' || depth > MAX_JUMPS) return [];
  const hops = jumps.split(',');
  const [, user, host = '', port] = /^(?:ssh:\/\/)?(?:(.+)@)?\[?(.+?)\]?(?::(\d+))?$/.exec(hops.pop()!) ?? [];
  const hop = [...(user ? ['-l', user] : []), ...(port ? ['-p', port] : [])];
  const earlier = hops.join() || (await settingsOf([...config, ...hop, '--', host])).get('proxyjump');
  const words = ['ssh', ...config, ...shared, ...(await jumpOptions(earlier, config, shared, depth + 1)), ...hop];
  const quoted = (...parts: string[]): string => withoutTokens(parts.map(quoteForShell).join(' '));
  return option('ProxyCommand', `${quoted(...words)} -W '[%h]:%p' ${quoted('--', host)}`);
}

/** A name for a socket or a pipe that only this user can reach. */
export function privatePath(): string {
  const folder = [CHILD_ENVIRONMENT.XDG_RUNTIME_DIR, tmpdir()].find((path) => path && path.length < MAX_FOLDER_LENGTH);
  return join(folder ?? '/tmp', `mullion-${randomBytes(6).toString('hex')}`);
}

/**
 * A master that the user has running is used. Otherwise our ssh is a master that only Mullion knows of.
 * @param avoidsMasters After a silence, when a master may be holding on to a dead link.
 */
export async function planLogin(
  destination: string,
  configFile: string | undefined,
  { avoidsMasters, isReturn }: { avoidsMasters: boolean; isReturn: boolean },
): Promise<SshLogin> {
  const config = configFile === undefined ? [] : ['-F', configFile];
  const settings = await settingsOf([...config, '--', destination]);
  const usersPath = avoidsMasters ? undefined : settings.get('controlpath');
  const isOwn = !usersPath || !(await runSsh([...config, '-O', 'check', '--', destination])).ok;
  const controlPath = isOwn ? privatePath() : usersPath;
  const defersForwards =
    isOwn && isReturn && ['local', 'remote', 'dynamic'].some((kind) => settings.has(`${kind}forward`));
  // A quieter ssh would not say why a login failed, and it would be tried for ever.
  const logging = option('LogLevel', 'INFO');
  const forJumps = [
    ...logging,
    ...option('ControlMaster', 'no'),
    ...(avoidsMasters ? option('ControlPath', 'none') : []),
  ];
  const options = [
    ...logging,
    ...Object.entries(NEUTRAL).flatMap(([name, value]) => (settings.has(name) ? option(name, value) : [])),
    ...[
      '-S',
      withoutTokens(controlPath),
      ...option('ControlMaster', isOwn ? 'yes' : 'no'),
      ...option('ControlPersist', 'no'),
    ],
    ...(defersForwards ? option('ClearAllForwardings', 'yes') : []),
    ...(await jumpOptions(settings.get('proxyjump'), config, forJumps)),
  ];
  return {
    destination,
    config,
    options,
    controlPath,
    isOwn,
    defersForwards,
    forwardsAgent: (settings.get('forwardagent') ?? 'no') !== 'no',
  };
}

export function loginCommand({ options, config, destination }: SshLogin, command: string[]): string[] {
  return [
    'ssh',
    '-tt',
    '-e',
    'none',
    ...options,
    ...config,
    '--',
    destination,
    `exec ${command.map(quoteForShell).join(' ')}`,
  ];
}

/** The arguments for one more channel of a login. If the login has ended, this ssh fails rather than start another. */
export function channelArguments({ controlPath }: SshLogin, ...flags: string[]): string[] {
  return [
    '-F',
    '/dev/null',
    '-S',
    withoutTokens(controlPath),
    ...option('ProxyCommand', 'false'),
    ...flags,
    '--',
    'shared',
  ];
}

/** Asks for the config's port forwards. Resolves to what ssh said if one failed. */
export async function requestForwards({ config, controlPath, destination }: SshLogin): Promise<string | undefined> {
  const { ok, stderr } = await runSsh([
    ...config,
    '-S',
    withoutTokens(controlPath),
    '-O',
    'forward',
    '--',
    destination,
  ]);
  return ok ? undefined : stderr.trim();
}
