import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { runProgram } from '../../e2e/support/programs';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { hasExited, stopProcess, waitFor } from '../../e2e/support/wait';
import { GRID, PATIENCE_MS, SCROLLBACK, SETTLE_MS } from './conditions';
import { LAST_TITLE, timeFlood } from './flood';
import { attachCommand, expectGrid } from './rig';

const FIRST_TITLE = 'waiting-for-the-flood';

const options = (...settings: string[]): string[] => settings.flatMap((setting) => ['-o', setting]);

/** What goes before the command. Fonts and all else are each terminal's defaults. */
const ARGUMENTS = {
  xterm: ['-geometry', `${GRID.cols}x${GRID.rows}`, '-sl', String(SCROLLBACK), '-e'],
  kitty: options(
    'remember_window_size=no',
    `initial_window_width=${GRID.cols}c`,
    `initial_window_height=${GRID.rows}c`,
    `scrollback_lines=${SCROLLBACK}`,
    'update_check_interval=0',
  ),
  alacritty: [
    ...options(
      `window.dimensions.columns=${GRID.cols}`,
      `window.dimensions.lines=${GRID.rows}`,
      `scrolling.history=${SCROLLBACK}`,
    ),
    '-e',
  ],
};

export type NativeName = keyof typeof ARGUMENTS;

/** Attaches a native terminal for the length of `work`, which gets its process and its X window. */
export async function withNativeTerminal<Result>(
  name: NativeName,
  tmux: TmuxServer,
  work: (pid: number, window: string) => Promise<Result>,
): Promise<Result> {
  const { env } = tmux.home;
  await tmux.run('select-pane', '-t', '%0', '-T', FIRST_TITLE);
  const terminal = spawn(name, [...ARGUMENTS[name], ...attachCommand(tmux)], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaints = '';
  terminal.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
  try {
    const findWindow = (): Promise<string> => runProgram('xdotool', ['search', '--name', FIRST_TITLE], { env });
    const window = await waitFor(`${name}'s window`, () => (hasExited(terminal) ? '' : findWindow()));
    if (hasExited(terminal)) throw new Error(`${name} did not start: ${complaints}`);
    await delay(SETTLE_MS);
    await expectGrid(tmux);
    return await work(terminal.pid!, window);
  } finally {
    await stopProcess(terminal);
  }
}

/** Their screens cannot be read, but the flood ends by setting a title, which tmux passes on behind its output. */
export function timeFloodInTerminal(name: NativeName, tmux: TmuxServer): Promise<number> {
  return withNativeTerminal(name, tmux, async (_pid, window) => {
    let seenAt: number | undefined;
    const spy = spawn('xprop', ['-spy', '-id', window, 'WM_NAME'], { env: tmux.home.env });
    spy.stdout.on('data', (chunk: Buffer) => chunk.includes(LAST_TITLE) && (seenAt ??= Date.now()));
    try {
      await once(spy.stdout, 'data');
      return await timeFlood(tmux, () => waitFor('the last title', () => seenAt, PATIENCE_MS));
    } finally {
      await stopProcess(spy);
    }
  });
}
