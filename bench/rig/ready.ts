import { setTimeout as delay } from 'node:timers/promises';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { SETTLE_MS } from './conditions';
import type { ElectronWindow } from './electron-window';
import { expectGrid } from './rig';
import { PROMPT } from './typing';

/** Waits until a new window shows the prompt on the common grid, and has finished starting. */
export async function ready(window: ElectronWindow, tmux: TmuxServer): Promise<void> {
  await window.sees(PROMPT);
  await delay(SETTLE_MS);
  await expectGrid(tmux);
}
