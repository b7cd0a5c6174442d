import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { Environment } from '../../e2e/support/programs';
import { stopProcess, waitFor } from '../../e2e/support/wait';
import { chromiumSwitches } from '../../electron/cli/launch';
import { ensureRuntime } from '../../scripts/runtime/runtime.js';
import { PATIENCE_MS } from './conditions';
import { DevTools } from './devtools';
import { type Sighting, watchPage } from './probe';
import { familyOf, megabytesOf } from './processes';

const CONTROL_MODIFIER = 2;
const QUIT_PATIENCE_MS = 5000;

interface Evaluation<Value> {
  result: { value: Value };
  exceptionDetails?: { exception: { description: string } };
}

interface TargetEvent {
  targetInfo: { targetId: string; type: string; url: string };
}

/** Mullion or the bare terminal, driven and watched in the same way. */
export class ElectronWindow {
  private readonly devTools: DevTools;
  private sessionId: string | undefined;

  private constructor(
    private readonly child: ChildProcess,
    /** On the wall clock. */
    readonly startedAt: number,
  ) {
    this.devTools = new DevTools(child.stdio[3] as Writable, child.stdio[4] as Readable);
  }

  /** Starts the app in `folder`, and quits it once `work` is done. */
  static async with<Result>(
    { folder, args, env }: { folder: string; args: string[]; env: Environment },
    work: (window: ElectronWindow) => Promise<Result>,
  ): Promise<Result> {
    const executable = await ensureRuntime();
    const startedAt = Date.now();
    const child = spawn(executable, [...chromiumSwitches(env), '--remote-debugging-pipe', folder, '--', ...args], {
      env,
      cwd: env.HOME,
      stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
    });
    const kill = (): void => void child.kill('SIGKILL');
    process.once('exit', kill);
    const window = new ElectronWindow(child, startedAt);
    try {
      await window.attach();
      return await work(window);
    } finally {
      const timer = setTimeout(kill, QUIT_PATIENCE_MS);
      await stopProcess(child);
      clearTimeout(timer);
      process.off('exit', kill);
    }
  }

  processes(): number[] {
    return familyOf(this.child.pid!);
  }

  megabytes(): number {
    return megabytesOf(this.processes());
  }

  /** Runs a function in the page. It may use nothing from outside itself. */
  async evaluate<Argument, Value>(
    run: (argument: Argument) => Value | Promise<Value>,
    argument: Argument,
  ): Promise<Value> {
    const expression = `(${run.toString()})(${JSON.stringify(argument)})`;
    const params = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = await this.call<Evaluation<Value>>('Runtime.evaluate', params);
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  sees(row: RegExp, predicted?: string): Promise<Sighting> {
    return this.evaluate(watchPage, { row: row.source, predicted, patienceMs: PATIENCE_MS });
  }

  /** Presses a letter's key, and waits for the row that it brings, or for its local echo. */
  async press(letter: string, row: RegExp, { control = false, afterMs = 0 } = {}): Promise<Sighting> {
    const capital = letter.toUpperCase();
    const key = {
      key: letter,
      code: `Key${capital}`,
      windowsVirtualKeyCode: capital.charCodeAt(0),
      modifiers: control ? CONTROL_MODIFIER : 0,
    };
    const strike = async (): Promise<void> => {
      // Keys take another way into the page than scripts do, and could overtake the watcher.
      await this.evaluate(() => 0, undefined);
      await delay(afterMs);
      await this.call('Input.dispatchKeyEvent', { ...key, type: 'keyDown', text: control ? undefined : letter });
    };
    const [sighting] = await Promise.all([this.sees(row, control ? undefined : letter), strike()]);
    await this.call('Input.dispatchKeyEvent', { ...key, type: 'keyUp' });
    if (!(sighting.sinceKeyMs > 0)) throw new Error(`${String(row)} was on the screen before the key was pressed`);
    return sighting;
  }

  /** Clicks an element, and resolves to the time until the row that this brings is drawn. */
  async timeClick(selector: string, row: RegExp): Promise<number> {
    const place = await this.evaluate((wanted) => {
      const { x, y, width, height } = document.querySelector(wanted)!.getBoundingClientRect();
      return { x: x + width / 3, y: y + height / 2 };
    }, selector);
    const mouse = { ...place, button: 'left', clickCount: 1 };
    const click = async (): Promise<void> => {
      await this.evaluate(() => 0, undefined);
      for (const type of ['mousePressed', 'mouseReleased']) {
        await this.call('Input.dispatchMouseEvent', { ...mouse, type });
      }
    };
    const [{ sinceKeyMs }] = await Promise.all([this.sees(row), click()]);
    if (!(sinceKeyMs > 0)) throw new Error(`${String(row)} was on the screen before the click`);
    return sinceKeyMs;
  }

  private call<Result>(method: string, params: object): Promise<Result> {
    return this.devTools.call<Result>(method, params, this.sessionId);
  }

  private async attach(): Promise<void> {
    const targetId = await new Promise<string>((resolve, reject) => {
      const consider = ({ targetInfo }: TargetEvent): void => {
        if (targetInfo.type === 'page' && targetInfo.url.startsWith('file:')) resolve(targetInfo.targetId);
      };
      this.devTools.on('Target.targetCreated', consider).on('Target.targetInfoChanged', consider);
      this.child.once('exit', (code, signal) => reject(new Error(`the app ended with ${signal ?? `code ${code}`}`)));
      setTimeout(() => reject(new Error('the app opened no window')), PATIENCE_MS).unref();
      this.call('Target.setDiscoverTargets', { discover: true }).catch(reject);
    });
    const attached = await this.call<{ sessionId: string }>('Target.attachToTarget', { targetId, flatten: true });
    this.sessionId = attached.sessionId;
    await waitFor('the page', () => this.evaluate(() => location.protocol === 'file:', undefined));
    // The display has no window manager to give the focus.
    await this.call('Emulation.setFocusEmulationEnabled', { enabled: true });
  }
}
