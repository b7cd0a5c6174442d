import type { WindowState } from '../../shared/model/actions';
import type { CommandName } from '../../shared/settings/commands';
import { main } from '../bridge';
import { holdKeysDuring } from '../keys/hold';
import { focused, focusedId, sessionById, type Session } from '../state/sessions';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { activeTerminal } from '../terminal/pool';
import type { PaneAddress } from '../../shared/ipc/window-api';

/** The handlers of the commands whose names start with one of these groups. */
export type Handlers<Group extends string> = Record<Extract<CommandName, `${Group}.${string}`>, () => unknown>;

export function currentSession(): Session {
  if (!focused.value) throw new Error('There is no connection');
  return focused.value;
}

export function currentWindow(): WindowState {
  const window = currentSession().activeWindow.value;
  if (!window) throw new Error('There is no tab');
  return window;
}

export function currentTerminal(): PaneTerminal {
  const terminal = activeTerminal();
  if (!terminal) throw new Error('There is no pane');
  return terminal;
}

/** Resolves once the command's effects are on screen; keys wait until then. */
export function tmuxIn(session: Session, ...args: string[]): Promise<string[]> {
  return holdKeysDuring(main.ask('tmux', { connection: session.id, args }), session);
}

export function tmux(...args: string[]): Promise<string[]> {
  return tmuxIn(currentSession(), ...args);
}

/** A tab as a tmux target. The index matters only for a window that has two tabs; the id survives a renumbering. */
export function tabTarget(session: Session, window: number, index?: number): string {
  const isTwice = session.windows.value.filter(({ id }) => id === window).length > 1;
  return isTwice && index !== undefined ? `:${index}` : `:@${window}`;
}

export async function selectTab(session: Session, window: number | undefined, index?: number): Promise<void> {
  focusedId.value = session.id;
  const details = session.details.value;
  if (!details || window === undefined) return;
  if (details.activeWindow === window && details.activeIndex === (index ?? details.activeIndex)) return;
  if (session.isLive) await tmuxIn(session, 'select-window', '-t', tabTarget(session, window, index));
  // Offline, the other tabs can still be read.
  else session.details.value = { ...details, activeWindow: window, activeIndex: index ?? -1 };
}

export async function revealPane({ connection, pane }: PaneAddress): Promise<void> {
  const session = sessionById(connection);
  const window = session?.panes.value.get(pane)?.window;
  if (!session || window === undefined) return;
  const mustSelect = session.info.value.state === 'attached' && session.activePane.value?.id !== pane;
  await Promise.all([mustSelect && tmuxIn(session, 'select-pane', '-Z', '-t', `%${pane}`), selectTab(session, window)]);
}
