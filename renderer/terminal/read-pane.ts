import type { PaneAddress, PaneContents } from '../../shared/ipc/window-api';
import { pause } from '../pause';
import { contentsOf } from './buffer-text';
import { existingTerminal, loadTerminal } from './pool';
import { styledRows } from './styled-rows';

const LOAD_PATIENCE_MS = 30_000;
/** How long a read of the history waits for a flood to end. */
const CALM_PATIENCE_MS = 1500;

/** The control socket's `pane.read`. */
export async function readPane(address: PaneAddress, history: boolean, styles: boolean): Promise<PaneContents> {
  const terminal = loadTerminal(address);
  const loadDeadline = performance.now() + LOAD_PATIENCE_MS;
  while (!terminal.isLoaded) {
    if (!terminal.session.isLive || performance.now() > loadDeadline) {
      throw new Error(`Pane ${address.pane} could not be loaded from tmux`);
    }
    await Promise.race([terminal.loaded, pause(200)]);
  }
  const calmDeadline = performance.now() + CALM_PATIENCE_MS;
  while (history && terminal.isSampled && performance.now() < calmDeadline) await pause(20);
  await terminal.parsed();
  if (existingTerminal(address) !== terminal) throw new Error(`Pane ${address.pane} has closed`);
  const contents = { ...contentsOf(terminal.xterm, history), predicted: terminal.echo.overlay.value?.text ?? '' };
  return styles ? { ...contents, styles: styledRows(terminal.xterm, history) } : contents;
}
