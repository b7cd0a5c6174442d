import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { ControlClient } from '../../e2e/support/control-client';
import { Display } from '../../e2e/support/display';
import { Home } from '../../e2e/support/home';
import { Sshd } from '../../e2e/support/sshd';
import { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { fromRoot, ROOT } from '../../scripts/lib/paths.js';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/settings/settings';
import { GRID, HISTORY_LIMIT, SCROLLBACK } from './conditions';
import { ElectronWindow } from './electron-window';
import { PROMPT } from './typing';

type Work<Result> = (window: ElectronWindow) => Promise<Result>;

/** Mullion saves its bytecode a few seconds after its first start. */
const CACHE_MS = 4000;

export const SESSION = 'main';

/** Without a status line, a pane is as large as the terminal. Titles tell when a native terminal has seen a flood's end. */
const TMUX_CONFIG = `set -g default-command 'exec env PS1="$ " bash --noprofile --norc'
set -g history-limit ${HISTORY_LIMIT}
set -g status off
set -g set-titles on
set -g set-titles-string '#T'
`;

/** Resolves to the id of the session's pane. */
function startSession(tmux: TmuxServer): Promise<number> {
  tmux.home.write('.tmux.conf', TMUX_CONFIG);
  return tmux.newSession(SESSION, { width: GRID.cols, height: GRID.rows });
}

export async function expectGrid(tmux: TmuxServer): Promise<void> {
  const grid = `${GRID.cols}x${GRID.rows}`;
  await waitFor(`tmux's window to be ${grid}`, async () => {
    const size = await tmux.format('#{window_width}x#{window_height}', `${SESSION}:`);
    if (size !== grid) throw new Error(`it is ${size}`);
    return true;
  });
}

export const attachCommand = (tmux: TmuxServer): string[] => [tmux.binary, '-u', ...tmux.args, 'attach', '-t', SESSION];

/** One display and one home for a whole run. Each `with…` starts something for the length of its `work`. */
export class Rig {
  readonly home: Home;
  private windowSize = { width: 1100, height: 700 };
  private servers = 0;
  private readonly serverPids = new Set<number>();
  private host: Sshd | undefined;
  private warmedUp: Promise<void> | undefined;

  private constructor(readonly display: Display) {
    this.home = new Home(display.name);
  }

  static async start(): Promise<Rig> {
    return new Rig(await Display.start());
  }

  /** A new server, whose one pane is %0. */
  async withTmux<Result>(work: (tmux: TmuxServer) => Promise<Result>): Promise<Result> {
    const tmux = new TmuxServer(this.home, `bench-${++this.servers}`);
    await startSession(tmux);
    const pid = Number(await tmux.format('#{pid}'));
    this.serverPids.add(pid);
    try {
      return await work(tmux);
    } finally {
      this.killServer(pid);
    }
  }

  /** A remote host with such a server. */
  async withHost<Result>(work: (sshd: Sshd) => Promise<Result>): Promise<Result> {
    const sshd = (this.host = await Sshd.start(this.home));
    try {
      await startSession(sshd.tmux);
      return await work(sshd);
    } finally {
      this.host = undefined;
      await sshd.stop();
    }
  }

  async withMullion<Result>(
    target: TmuxServer | Sshd,
    work: Work<Result>,
    settings: Partial<Settings> = {},
  ): Promise<Result> {
    await (this.warmedUp ??= this.warmUp());
    return this.runMullion(target, work, settings);
  }

  async withBare<Result>(tmux: TmuxServer, work: Work<Result>): Promise<Result> {
    await (this.warmedUp ??= this.warmUp());
    return this.runBare(tmux, work);
  }

  /** A script on the control socket of the Mullion that is running. */
  async withControl<Result>(work: (control: ControlClient) => Promise<Result>): Promise<Result> {
    const control = await waitFor('the control socket', () => ControlClient.connect(this.home.controlSocket));
    try {
      return await work(control);
    } finally {
      control.close();
    }
  }

  /** Where Mullion keeps its copies of sessions. */
  get savedSessions(): string {
    return path.join(path.dirname(this.home.settingsFile), 'sessions');
  }

  async stop(): Promise<void> {
    for (const pid of this.serverPids) this.killServer(pid);
    await this.host?.stop();
    await this.display.stop();
    await this.home.remove();
  }

  /** Asked politely, a server with a thousand full panes takes minutes to leave. Its panes end with their ptys. */
  private killServer(pid: number): void {
    if (this.serverPids.delete(pid) && existsSync(`/proc/${pid}`)) process.kill(pid, 'SIGKILL');
  }

  private runMullion<Result>(
    target: TmuxServer | Sshd,
    work: Work<Result>,
    settings: Partial<Settings>,
  ): Promise<Result> {
    const window = { x: 0, y: 0, ...this.windowSize, maximized: false };
    const state = { version: 1, window, connections: [], recent: [] };
    this.home.write(path.join(path.dirname(this.home.settingsFile), 'state.json'), JSON.stringify(state));
    // A copy of an earlier turn's session would be offered for restoring.
    rmSync(this.savedSessions, { recursive: true, force: true });
    // What WebGL draws cannot be read from the page.
    this.home.writeSettings({ renderer: 'dom', scrollback: SCROLLBACK, ...settings });
    return ElectronWindow.with({ folder: ROOT, args: [...target.args, '-t', SESSION], env: this.home.env }, work);
  }

  private runBare<Result>(tmux: TmuxServer, work: Work<Result>): Promise<Result> {
    return ElectronWindow.with({ folder: fromRoot('dist/bare'), args: attachCommand(tmux), env: this.home.env }, work);
  }

  /** Fills both apps' caches, and finds the size at which Mullion's window holds the grid. */
  private warmUp(): Promise<void> {
    return this.withTmux(async (tmux) => {
      await this.runBare(tmux, (window) => window.sees(PROMPT));
      await this.runMullion(tmux, (window) => this.fitWindow(window).then(() => delay(CACHE_MS)), {});
    });
  }

  private async fitWindow(window: ElectronWindow): Promise<void> {
    await window.sees(PROMPT);
    const { stage, cell } = await window.evaluate(({ fontFamily, fontSize }) => {
      const boxOf = (selector: string): DOMRect => document.querySelector(selector)!.getBoundingClientRect();
      const context = new OffscreenCanvas(1, 1).getContext('2d')!;
      context.font = `${fontSize}px "${fontFamily}"`;
      return {
        stage: { width: boxOf('.stage').width, height: boxOf('.stage').height },
        cell: { width: context.measureText('W').width, height: boxOf('.xterm-rows > div').height },
      };
    }, DEFAULT_SETTINGS);
    const fit = (axis: 'width' | 'height', cells: number): number =>
      Math.round(this.windowSize[axis] - stage[axis] + 2 * DEFAULT_SETTINGS.padding + (cells + 0.5) * cell[axis]);
    this.windowSize = { width: fit('width', GRID.cols), height: fit('height', GRID.rows) };
  }
}
