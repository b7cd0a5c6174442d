import { resolve } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import type { Launch, Target } from '../../shared/model/target';

/** The command line itself is wrong. */
export class UsageError extends Error {}

interface LaunchOptions {
  socketName?: string;
  socketPath?: string;
  session?: string;
  ssh?: string;
  sshConfig?: string;
  shell?: true;
  newWindow?: true;
}

function nonEmpty(value: string): string {
  if (value === '') throw new InvalidArgumentError('It cannot be empty.');
  return value;
}

function destination(value: string): string {
  if (value.startsWith('-')) throw new InvalidArgumentError('ssh would read it as an option.');
  return nonEmpty(value);
}

/** The options of a launch, for parsing, help and completions alike. */
export function launchOptions(): Option[] {
  return [
    new Option('-L, --socket-name <NAME>', 'the tmux server with this socket name')
      .argParser(nonEmpty)
      .conflicts('socketPath'),
    new Option('-S, --socket-path <PATH>', 'the tmux server at this socket path').argParser(nonEmpty),
    new Option('-t, --session <SESSION>', 'the session to attach to, created if it is missing').argParser(nonEmpty),
    new Option('--ssh <DEST>', 'use tmux on this ssh destination').argParser(destination),
    new Option('-F, --ssh-config <PATH>', 'the config file for ssh').argParser(nonEmpty),
    new Option('--new-window', 'open it in a new window of the running app'),
    new Option('--shell', 'open a plain shell tab, or run the command after --').conflicts([
      'socketName',
      'socketPath',
      'session',
      'ssh',
      'sshConfig',
    ]),
  ];
}

export function toUsageError(error: CommanderError): UsageError {
  return new UsageError(error.message.replace(/^error: /, ''));
}

/** What the arguments of a launch from the folder `cwd` ask for. Throws UsageError. */
export function parseLaunch(args: string[], cwd: string): Launch {
  const {
    options: { newWindow, ...options },
    operands,
  } = readArguments(args);
  return { ...whatToOpen(options, operands, cwd), ...(newWindow && { newWindow }) };
}

function whatToOpen(options: LaunchOptions, operands: string[], cwd: string): Launch {
  if (options.shell) return { kind: 'shell', command: operands };
  if (operands[0] === 'open') {
    if (operands.length !== 2) throw new UsageError("'open' needs one FILE");
    return { kind: 'project', file: resolve(cwd, operands[1]!), target: toTarget(options, cwd) };
  }
  if (operands.length > 0) throw new UsageError(`unknown command '${operands[0]}'`);
  return Object.keys(options).length === 0 ? { kind: 'restore' } : { kind: 'tmux', target: toTarget(options, cwd) };
}

function readArguments(args: string[]): { options: LaunchOptions; operands: string[] } {
  const parser = new Command().helpOption(false).allowExcessArguments().exitOverride();
  parser.configureOutput({ outputError: () => {} });
  for (const option of launchOptions()) parser.addOption(option);
  try {
    parser.parse(args, { from: 'user' });
  } catch (error) {
    throw error instanceof CommanderError ? toUsageError(error) : error;
  }
  return { options: parser.opts<LaunchOptions>(), operands: parser.args };
}

function toTarget({ ssh, sshConfig, socketName, socketPath, session }: LaunchOptions, cwd: string): Target {
  if (sshConfig && !ssh) throw new UsageError("option '-F' needs '--ssh'");
  const target: Target = {};
  if (ssh) target.ssh = ssh;
  // A running app has another working folder than this launch. A path on the remote host is not ours to resolve.
  if (sshConfig) target.ssh_config = resolve(cwd, sshConfig);
  if (socketName) target.socket_name = socketName;
  if (socketPath) target.socket_path = ssh ? socketPath : resolve(cwd, socketPath);
  if (session) target.session = session;
  return target;
}
