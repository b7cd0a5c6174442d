import type { ChildProcess } from 'node:child_process';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { chromiumSwitches } from '../../electron/cli/launch';
import { ROOT } from '../../scripts/lib/paths.js';
import { ensureRuntime } from '../../scripts/runtime/runtime.js';
import type { WindowState } from '../../shared/model/actions';
import type { PaneContents } from '../../shared/ipc/window-api';
import { ControlClient } from './control-client';
import type { Home } from './home';
import type { Environment } from './programs';
import { hasExited, stopProcess, waitFor } from './wait';

export interface LaunchOptions {
  /** Written to config.json first. Without it, the file stays as it is. */
  settings?: object | string;
  /** On top of the home's environment. Undefined removes a variable. */
  env?: NodeJS.ProcessEnv;
  /** More switches for Chromium. */
  switches?: string[];
  /** Where to expect the control socket, when `env` removes MULLION_SOCKET. */
  socketPath?: string;
}

export interface ConnectionState {
  id: number | string;
  state: 'connecting' | 'attached' | 'reconnecting' | 'closed' | 'shell';
  host: string | null;
  session_id: number | null;
  session_name: string | null;
  tmux_version: string | null;
  active_window: number | null;
  windows: WindowState[];
}

const MAIN_ERROR_MARK = 'uncaught in the main process: ';

function withoutUnset(env: NodeJS.ProcessEnv): Environment {
  return Object.fromEntries(Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined));
}

/** When the debugger interrupts the main process in the middle of a script, V8 can collect the promise of its answer. */
function repeatLostEvaluations(electron: ElectronApplication): void {
  const evaluate = electron.evaluate.bind(electron) as (...args: unknown[]) => Promise<unknown>;
  const repeating = (...args: unknown[]): Promise<unknown> =>
    evaluate(...args).catch((error: Error) =>
      error.message.includes('garbage collected') ? repeating(...args) : Promise.reject(error),
    );
  Object.assign(electron, { evaluate: repeating });
}

/** The real app in real Electron, run by the user of a `Home`. */
export class App {
  /** The main process. */
  readonly process: ChildProcess;
  /** The first window. */
  page!: Page;
  /** Uncaught errors of both processes. A test that causes one on purpose takes it out. */
  readonly errors: string[] = [];
  /** What the processes and the pages' consoles have printed. */
  output = '';

  private control!: ControlClient;
  private readonly clients: ControlClient[] = [];

  private constructor(
    readonly electron: ElectronApplication,
    readonly socketPath: string,
  ) {
    this.process = electron.process();
    repeatLostEvaluations(electron);
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on('data', (chunk: Buffer) => (this.output += chunk.toString()));
    }
    electron.on('console', (message) => {
      if (message.text().startsWith(MAIN_ERROR_MARK)) this.errors.push(message.text());
    });
    electron.context().on('console', (message) => (this.output += `[page ${message.type()}] ${message.text()}\n`));
    electron.context().on('weberror', (failure) => this.recordPageError(failure.error()));
  }

  /** Resolves when the first window is open and the control socket answers, attached or not. */
  static async launch(home: Home, args: string[] = [], options: LaunchOptions = {}): Promise<App> {
    if (options.settings !== undefined) home.writeSettings(options.settings);
    const executablePath = await ensureRuntime();
    const env = withoutUnset({ ...home.env, MULLION_ELECTRON: executablePath, ...options.env });
    const electron = await _electron.launch({
      executablePath,
      args: [...chromiumSwitches(env), ...(options.switches ?? []), ROOT, '--', ...args],
      cwd: home.path,
      env,
    });
    const app = new App(electron, options.socketPath ?? env.MULLION_SOCKET ?? home.controlSocket);
    try {
      await app.waitUntilUp();
      return app;
    } catch (cause) {
      await app.kill();
      throw new Error(`the app did not start\n${[...app.errors, app.output].join('\n')}`, { cause });
    }
  }

  /** One call on the control socket. */
  call<Result = unknown>(method: string, params: object = {}): Promise<Result> {
    return this.control.call<Result>(method, params);
  }

  /** Another connection to the control socket, closed with the app. */
  async connect(): Promise<ControlClient> {
    const client = await ControlClient.connect(this.socketPath);
    this.clients.push(client);
    return client;
  }

  /** A connection of its own, whose `events` fill as they come. */
  async subscribe(params: object = {}): Promise<ControlClient> {
    const client = await this.connect();
    await client.call('subscribe', params);
    return client;
  }

  async connections(): Promise<ConnectionState[]> {
    return (await this.call<{ connections: ConnectionState[] }>('state')).connections;
  }

  /** Waits until some connection is in this state; an attached one must have its windows too. */
  waitForState(state: ConnectionState['state'] = 'attached', timeoutMs?: number): Promise<ConnectionState> {
    const isThere = (connection: ConnectionState): boolean =>
      connection.state === state && (state !== 'attached' || connection.windows.length > 0);
    return waitFor(`a connection that is ${state}`, async () => (await this.connections()).find(isThere), timeoutMs);
  }

  /** What the renderer's terminal holds. */
  readPane(pane: number, params: { history?: boolean; connection?: number | string } = {}): Promise<PaneContents> {
    return this.call<PaneContents>('pane.read', { pane, ...params });
  }

  /** Quits as the menu does, and waits for the process to end. */
  async quit(): Promise<void> {
    for (const client of this.clients) client.close();
    if (hasExited(this.process)) return;
    // This never settles if the app refuses to quit, so the wait is on the process.
    this.electron.close().catch(() => undefined);
    await waitFor('the app to quit', () => hasExited(this.process));
  }

  /** SIGKILL, to the main process alone: what it started must end by itself. */
  async kill(): Promise<void> {
    await stopProcess(this.process, 'SIGKILL');
    for (const client of this.clients) client.close();
  }

  private async waitUntilUp(): Promise<void> {
    // While the main script still runs, the debugger can lose the promise of an evaluation.
    await waitFor('the main process to answer', () =>
      this.electron.evaluate((_modules, mark) => {
        process.on('uncaughtExceptionMonitor', (error) => console.error(`${mark}${error.stack}`));
        return true;
      }, MAIN_ERROR_MARK),
    );
    this.page = await this.electron.firstWindow();
    for (const error of await this.page.pageErrors()) this.recordPageError(error);
    this.control = await waitFor(`the control socket at ${this.socketPath}`, () => this.connect());
  }

  private recordPageError(error: Error): void {
    const text = `uncaught in the renderer: ${error.stack || error.message}`;
    if (!this.errors.includes(text)) this.errors.push(text);
  }
}
