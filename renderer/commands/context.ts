import type { PaneAddress } from '../../shared/ipc/window-api';
import type { WindowState } from '../../shared/model/actions';
import type { Operation } from '../../shared/model/operations';
import type { Whereabouts } from '../../shared/model/overview';
import type { CommandName } from '../../shared/settings/commands';
import { main } from '../bridge';
import { holdKeysDuring, keysMustWait } from '../keys/hold';
import { focused, focusedId, isLead, sessionById, type Session } from '../state/sessions';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { activeTerminal } from '../terminal/pool';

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

/** Resolves once the operation's effects are on screen; keys wait until then. */
export function perform(operation: Operation, session = currentSession()): Promise<unknown> {
  return holdKeysDuring(main.ask('perform', { connection: session.id, operation }), session);
}

/** Makes this the focused desktop window, and its tab tmux's current one, before anything acts on those. */
export function takeTheLead(): void {
  // Keys that follow a binding wait for it, and go to whichever window it has chosen.
  if (keysMustWait.peek() || (isLead.peek() && !focused.peek()?.isCurrentElsewhere.peek())) return;
  isLead.value = true;
  main.tell('activate', null);
}

export async function selectTab(session: Session, window: number | undefined, index?: number): Promise<void> {
  const isHere = window === undefined ? session.tabsHere.value : session.hasTab(window);
  if (!isHere) return main.tell('revealElsewhere', { connection: session.id, window });
  focusedId.value = session.id;
  const details = session.details.value;
  if (!details || window === undefined) return;
  if (details.activeWindow === window && details.activeIndex === (index ?? details.activeIndex)) return;
  if (session.isLive) await perform({ kind: 'selectTab', window, index }, session);
  // Offline, the other tabs can still be read.
  else session.details.value = { ...details, activeWindow: window, activeIndex: index ?? -1 };
}

export async function revealPane({ connection, pane }: PaneAddress): Promise<void> {
  const session = sessionById(connection);
  const window = session?.panes.value.get(pane)?.window;
  if (!session || window === undefined) return;
  if (!session.hasTab(window)) return main.tell('revealElsewhere', { connection, window, pane });
  const mustSelect = session.info.value.state === 'attached' && session.activePane.value?.id !== pane;
  await Promise.all([mustSelect && perform({ kind: 'selectPane', pane }, session), selectTab(session, window)]);
}

/** Goes to any session of a connected server. One that is not open takes the place of another of that server. */
export async function goToPlace({ via, connection, session: id, window, pane }: Whereabouts): Promise<void> {
  const session = sessionById(connection ?? via);
  if (!session) throw new Error('That connection is closed');
  if (connection === null) await perform({ kind: 'switchSession', session: id }, session);
  await (pane === undefined ? selectTab(session, window) : revealPane({ connection: session.id, pane }));
}
