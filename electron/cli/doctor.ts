import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync } from 'node:fs';
import { arch, release, type } from 'node:os';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { errorMessage } from '../../shared/text/text';
import { versionText } from './version';
import { controlSocketPath } from '../control/socket-path';
import { isMissingFileError } from '../storage/files/errors';
import { logFile, settingsFile } from '../storage/settings/paths';
import { SettingsStore } from '../storage/settings/store';
import { versionAtLeast } from '../../shared/text/tmux-text';

const PROGRAM_TIMEOUT_MS = 5000;

interface Finding {
  label: string;
  value: string;
  problems?: string[];
}

/** `-V` makes tmux and ssh print their version and exit, without starting a server or connecting. */
async function programVersion(program: string): Promise<string> {
  const options = { timeout: PROGRAM_TIMEOUT_MS, killSignal: 'SIGKILL' as const };
  const { stdout, stderr } = await promisify(execFile)(program, ['-V'], options);
  return (stdout.trim() || stderr.trim()).split('\n', 1).join();
}

function describeFailure(program: string, error: unknown): string {
  if (isMissingFileError(error)) return `${program} was not found`;
  const timedOut = error instanceof Error && 'killed' in error && error.killed === true;
  return `"${program} -V" ${timedOut ? 'did not answer' : `failed (${errorMessage(error).trim().split('\n').at(-1)})`}`;
}

async function checkTmux(program: string): Promise<Finding> {
  const finding = (value: string, problem?: string): Finding => ({
    label: 'tmux',
    value: `${value} (${program})`,
    problems: problem === undefined ? [] : [`${problem}; install tmux 3.2 or newer, or set "tmuxPath"`],
  });
  try {
    const output = await programVersion(program);
    const version = /^tmux (.+)/.exec(output)?.[1];
    if (version === undefined) return finding('unknown', `${program} is not tmux: it printed "${output}"`);
    return finding(version, versionAtLeast(version, 3, 2) ? undefined : `tmux ${version} is too old`);
  } catch (error) {
    return finding('unavailable', describeFailure(program, error));
  }
}

async function checkSsh(): Promise<Finding> {
  try {
    return { label: 'ssh', value: await programVersion('ssh') };
  } catch (error) {
    const problem = `${describeFailure('ssh', error)}; sessions on other computers need OpenSSH's client`;
    return { label: 'ssh', value: 'unavailable', problems: [problem] };
  }
}

function checkLog(): Finding {
  const finding = { label: 'Log', value: logFile() };
  let nearest = finding.value;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    // The trailing slash makes a file in a folder's place an error.
    accessSync(nearest === finding.value ? nearest : `${nearest}/`, constants.W_OK);
    return finding;
  } catch (error) {
    return { ...finding, problems: [`The log cannot be written: ${errorMessage(error)}`] };
  }
}

function checkSocket(): Finding {
  try {
    return { label: 'Control socket', value: controlSocketPath() };
  } catch (error) {
    return { label: 'Control socket', value: 'unavailable', problems: [errorMessage(error)] };
  }
}

/** Prints versions, paths and problems, and returns the exit code: 1 if there is a problem. */
export async function runDoctor(): Promise<number> {
  const file = settingsFile();
  const store = new SettingsStore(file);
  const findings: Finding[] = [
    { label: 'Version', value: versionText() },
    { label: 'Node', value: process.versions.node },
    { label: 'System', value: `${type()} ${release()} ${arch()}` },
    ...(await Promise.all([checkTmux(store.settings.tmuxPath), checkSsh()])),
    { label: 'Settings', value: existsSync(file) ? file : `${file} (not created yet)`, problems: store.problems },
    checkLog(),
    checkSocket(),
  ];

  const labelWidth = Math.max(...findings.map(({ label }) => label.length)) + 2;
  const problems = findings.flatMap((finding) => finding.problems ?? []);
  const lines = [
    ...findings.map(({ label, value }) => label.padEnd(labelWidth) + value),
    '',
    problems.length > 0 ? 'Problems:' : 'No problems found.',
    ...problems.map((problem) => `- ${problem}`),
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
  return problems.length > 0 ? 1 : 0;
}
