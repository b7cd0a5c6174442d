import { type ChildProcess, spawn } from 'node:child_process';
import { locate } from './programs';
import { stopProcess } from './wait';

const SCREEN = '1920x1200x24';

/** An X server of one's own, with its own focus and clipboard. It has no window manager. */
export class Display {
  private constructor(
    /** The value for DISPLAY. */
    readonly name: string | undefined,
    private readonly server?: ChildProcess,
  ) {}

  /** To watch the tests, name a display in MULLION_TEST_DISPLAY. macOS always uses the real screen. */
  static async start(): Promise<Display> {
    const chosen = process.env.MULLION_TEST_DISPLAY;
    if (chosen || process.platform !== 'linux') return new Display(chosen);

    // Xvfb picks a free number and prints it when it is ready. Without -noreset it restarts between two apps.
    const args = ['-displayfd', '1', '-screen', '0', SCREEN, '-dpi', '96', '-nolisten', 'tcp', '-noreset'];
    const server = spawn(locate('Xvfb'), args, { stdio: ['ignore', 'pipe', 'pipe'] });
    process.once('exit', () => server.kill());
    let printed = '';
    let complaints = '';
    server.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
    return new Promise((resolve, reject) => {
      server.once('error', reject);
      server.once('close', () => reject(new Error(`Xvfb did not start: ${complaints}`)));
      server.stdout.on('data', (chunk: Buffer) => {
        printed += chunk.toString();
        if (printed.endsWith('\n')) resolve(new Display(`:${printed.trim()}`, server));
      });
    });
  }

  get pid(): number | undefined {
    return this.server?.pid;
  }

  async stop(): Promise<void> {
    if (this.server) await stopProcess(this.server);
  }
}
