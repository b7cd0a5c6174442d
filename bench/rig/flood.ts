import { existsSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { ControlClient } from '../../e2e/support/control-client';
import type { Home } from '../../e2e/support/home';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { PATIENCE_MS, SCROLLBACK } from './conditions';
import type { ElectronWindow } from './electron-window';
import { ready } from './ready';
import { jittered } from './typing';

/** Ctrl-C can cut a line of the flood short, and the prompt then lands at its end. */
const PROMPT_AFTER_FLOOD = /\$$/;

export const FLOOD_BYTES = 20e6;
const WORDS = 'compiling linking fetched module request worker cached resolved package warning'.split(' ');

const FLOOD_ROW = /^\d{7} /;
/** A byte that only the last line has. Unlike a word, it cannot be split between two lines of control mode. */
export const LAST_BYTE = '~';
export const LAST_TITLE = 'flooded';
const LAST_ROW = new RegExp(`^the end${LAST_BYTE}$`);

function colouredLine(index: number): string {
  const words = (from: number, count: number): string =>
    Array.from({ length: count }, (_, at) => WORDS[(index * from + at * 3) % WORDS.length]).join(' ');
  const number = String(index).padStart(7, '0');
  return `\x1b[${31 + (index % 6)}m${number}\x1b[0m ${words(1, 5)} \x1b[38;5;${16 + (index % 216)}m${words(7, 4)}\x1b[0m\n`;
}

export function writeFlood(home: Home): void {
  if (existsSync(home.resolve('flood'))) return;
  let text = '';
  for (let index = 0; text.length < FLOOD_BYTES; index++) text += colouredLine(index);
  home.write('flood', text);
  home.write('flood-end', `the end${LAST_BYTE}\n\x1b]2;${LAST_TITLE}\x07`);
}

/**
 * Floods the first pane once, and resolves to the milliseconds that it took.
 * @param seen Resolves to the wall-clock time at which the client has the last line. Without it, the end is `cat`'s.
 */
export async function timeFlood(tmux: TmuxServer, seen?: () => Promise<number>): Promise<number> {
  writeFlood(tmux.home);
  const timesFile = tmux.home.resolve('times');
  rmSync(timesFile, { force: true });
  const command = 'start=$EPOCHREALTIME; cat flood flood-end; echo $start $EPOCHREALTIME >times';
  const [seenAt] = await Promise.all([seen?.(), tmux.typeLine(0, command)]);
  const readTimes = (): RegExpExecArray | null =>
    existsSync(timesFile) ? /^(\S+) (\S+)\n$/.exec(readFileSync(timesFile, 'utf8')) : null;
  const [, start, end] = await waitFor('the flood to end', readTimes, PATIENCE_MS);
  return (seenAt ?? Number(end) * 1000) - Number(start) * 1000;
}

export async function timeFloodInWindow(window: ElectronWindow, tmux: TmuxServer): Promise<number> {
  await ready(window, tmux);
  return timeFlood(tmux, async () => (await window.sees(LAST_ROW)).at);
}

/** The times until the flood's last line is drawn, and until the scrollback holds all the lines before it. */
export async function timeFloodAndScrollback(
  window: ElectronWindow,
  tmux: TmuxServer,
  control: ControlClient,
): Promise<{ screen: number; scrollback: number }> {
  const isWhole = async (): Promise<boolean> => {
    const read = await control.call<Record<'history' | 'lines', string[]>>('pane.read', { pane: 0, history: true });
    return parseInt(read.lines[0] ?? '') - parseInt(read.history[0] ?? '') === SCROLLBACK;
  };
  let laterMs = 0;
  await ready(window, tmux);
  const screen = await timeFlood(tmux, async () => {
    const { at } = await window.sees(LAST_ROW);
    await waitFor('the scrollback', isWhole, PATIENCE_MS);
    laterMs = Date.now() - at;
    return at;
  });
  return { screen, scrollback: screen + laterMs };
}

export async function startEndlessFlood(window: ElectronWindow, tmux: TmuxServer, pane: number): Promise<void> {
  writeFlood(tmux.home);
  await tmux.typeLine(pane, 'clear; while cat flood; do :; done');
  await window.sees(FLOOD_ROW);
}

/** Floods the only pane for a while. Resolves to the time from Ctrl-C to the prompt. */
export async function timeInterrupt(window: ElectronWindow, tmux: TmuxServer, floodMs: number): Promise<number> {
  await startEndlessFlood(window, tmux, 0);
  await delay(floodMs);
  const { sinceKeyMs } = await window.press('c', PROMPT_AFTER_FLOOD, { control: true, afterMs: jittered(0) });
  // The next flood must not begin in the snapshot that ends this one, nor find this one's rows.
  await delay(floodMs);
  await tmux.typeLine(0, 'clear; echo calm');
  await window.sees(/^calm$/);
  return sinceKeyMs;
}
