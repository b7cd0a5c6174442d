import type { TmuxServer } from '../../e2e/support/tmux-server';
import type { ElectronWindow } from './electron-window';

export const PROMPT = /^\$$/;

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
/** Two frames' worth of chance in each pause keeps the keys from falling in step with the frames. */
const JITTER_MS = 100 / 3;

export const jittered = (pauseMs: number): number => pauseMs + Math.random() * JITTER_MS;

/** Types letters into an empty line. Resolves to the time from each key to its character. */
export async function timeKeys(window: ElectronWindow, count: number, pauseMs: number): Promise<number[]> {
  const times: number[] = [];
  let typed = '';
  while (typed.length < count) {
    const letter = LETTERS[typed.length % LETTERS.length]!;
    typed += letter;
    const { sinceKeyMs } = await window.press(letter, new RegExp(`^(\\$ )?${typed}$`), { afterMs: jittered(pauseMs) });
    times.push(sinceKeyMs);
  }
  return times;
}

/** Leaves the first pane with nothing on its screen but the prompt. */
export async function clearPrompt(tmux: TmuxServer): Promise<void> {
  await tmux.run('send-keys', '-t', '%0', 'C-u', 'C-l');
  await tmux.waitForLine(0, '$');
}

/** The time from starting the process until a key, pressed as soon as the prompt shows, is echoed. */
export async function timeToUsable(window: ElectronWindow): Promise<number> {
  await window.sees(PROMPT);
  return (await window.press('a', /^\$ a$/)).at - window.startedAt;
}
