import { homedir } from 'node:os';
import type { Registry } from '../sessions/registry';
import { ShellBackend } from '../sessions/shell/shell-backend';
import { TmuxBackend } from '../sessions/tmux/tmux-backend';
import { parseId } from '../tmux/protocol/protocol';
import type { AppWindow } from './app-window';
import type { Windows } from './windows';

/** A tab that is dropped this near the top of a window has been dropped on its tab bar. */
const TAB_BAR_PIXELS = 60;
/** Where the pointer is in a window that a dragged tab has made. */
const GRIP = { x: 120, y: 20 };

/** The folder of the focused pane, if that is on this computer. */
export async function currentFolder({ focused }: Registry): Promise<string> {
  if (focused instanceof ShellBackend) return focused.folder;
  if (!(focused instanceof TmuxBackend) || focused.info.state !== 'attached' || focused.info.host !== null)
    return homedir();
  return (await focused.tmux(['display-message', '-p', '#{pane_current_path}']))[0] || homedir();
}

/** Opens a window with a new tab of the focused session, or else with a plain shell. */
export async function openNewWindow(registry: Registry, windows: Windows): Promise<void> {
  const { focused } = registry;
  if (focused instanceof TmuxBackend && focused.info.state === 'attached') {
    const [id] = await focused.tmux(['new-window', '-dP', '-F', '#{window_id}', '-c', '#{pane_current_path}']);
    return windows.moveTab(focused.info.id, parseId(id), windows.addAnother());
  }
  const folder = await currentFolder(registry);
  windows.addAnother();
  registry.openShell([], folder);
}

/** Moves a tab to a new window or, if it was dropped on a window's tab bar, to that one. */
export function moveTabOut(
  windows: Windows,
  from: AppWindow,
  connection: number,
  tab: number | undefined,
  drop?: { x: number; y: number },
): void {
  const isUnderDrop = (window: AppWindow): boolean => {
    const box = window.browser?.isMinimized() ? undefined : window.browser?.getContentBounds();
    return (
      !!box &&
      !!drop &&
      drop.x >= box.x &&
      drop.x < box.x + box.width &&
      drop.y >= box.y &&
      drop.y < box.y + TAB_BAR_PIXELS
    );
  };
  const target = windows.all.findLast((window) => window !== from && isUnderDrop(window));
  const corner = drop && { x: drop.x - GRIP.x, y: drop.y - GRIP.y };
  const isAlone = windows.shownIn(from).flatMap(({ tabs }) => (tabs.length > 0 ? tabs : [0])).length === 1;
  if (target || !isAlone) windows.moveTab(connection, tab, target ?? windows.addAnother(corner));
  else if (corner) from.browser?.setPosition(corner.x, corner.y);
}
