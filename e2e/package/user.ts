import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { promisify } from 'node:util';
import { isRoot } from '../../scripts/lib/programs.js';
import type { Home } from '../support/home';
import { runProgram } from '../support/programs';
import { PATIENCE_MS, stopProcess } from '../support/wait';

/** Debian's `nobody`. */
const UNPRIVILEGED_ID = 65534;

/** Runs an installed `mullion` without privileges, because only then does Chromium's sandbox come into play. */
export class OrdinaryUser {
  /** What the app has printed. */
  output = '';

  private readonly options;
  private app: ChildProcess | undefined;

  constructor(private readonly home: Home) {
    const identity = isRoot() ? { uid: UNPRIVILEGED_ID, gid: UNPRIVILEGED_ID } : {};
    this.options = { env: home.env, cwd: home.path, ...identity };
  }

  /** Call this once all files are in place. */
  async takeOverHome(): Promise<void> {
    if (isRoot()) await runProgram('chown', ['-hR', `${UNPRIVILEGED_ID}:${UNPRIVILEGED_ID}`, this.home.path]);
  }

  async run(program: string, ...args: string[]): Promise<string> {
    return (await promisify(execFile)(program, args, { ...this.options, timeout: PATIENCE_MS })).stdout.trim();
  }

  launch(command: string, args: string[]): ChildProcess {
    const app = spawn(command, args, { ...this.options, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [app.stdout, app.stderr]) {
      stream.on('data', (chunk: Buffer) => (this.output += chunk.toString()));
    }
    this.app = app;
    return app;
  }

  async stop(): Promise<void> {
    if (this.app) await stopProcess(this.app, 'SIGKILL');
  }
}
