import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fromRoot } from '../../scripts/lib/paths.js';
import { ensureRuntime } from '../../scripts/runtime/runtime.js';
import type { Home } from './home';
import { stopProcess } from './wait';

export interface CliOptions {
  /** On top of the home's environment. Undefined removes a variable. */
  env?: NodeJS.ProcessEnv;
  input?: string | Uint8Array;
}

export interface CliResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the `mullion` command as the user of a `Home`. */
export class Cli {
  private readonly children: ChildProcessWithoutNullStreams[] = [];

  constructor(private readonly home: Home) {}

  /** For a command that keeps running, such as `events`, or that prints bytes. */
  async start(args: string[], { env, input }: CliOptions = {}): Promise<ChildProcessWithoutNullStreams> {
    const child = spawn(process.execPath, [fromRoot('dist/cli.cjs'), ...args], {
      cwd: this.home.path,
      env: { ...this.home.env, MULLION_ELECTRON: await ensureRuntime(), ...env },
    });
    // A command may exit without reading its input.
    child.stdin.on('error', () => undefined);
    if (input !== undefined) child.stdin.end(input);
    this.children.push(child);
    return child;
  }

  async run(args: string[], options: CliOptions = {}): Promise<CliResult> {
    const child = await this.start(args, { input: '', ...options });
    let stdout = '';
    let stderr = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
    await once(child, 'close');
    return { code: child.exitCode, stdout, stderr };
  }

  async stop(): Promise<void> {
    await Promise.all(this.children.map((child) => stopProcess(child)));
  }
}
