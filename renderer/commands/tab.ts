import { effect, signal } from '@preact/signals';
import type { WindowState } from '../../shared/model/actions';
import { main } from '../bridge';
import { focused, sessions, type Session } from '../state/sessions';
import { closeTab } from './closing';
import { currentSession, currentWindow, perform, selectTab, type Handlers } from './context';

interface Tab {
  session: Session;
  /** A connection that has no windows yet still has a tab. */
  window: number | undefined;
  index?: number;
}

export const isRenamingTab = signal(false);
let visited: Tab[] = [];

function allTabs(): Tab[] {
  return sessions.value.flatMap((session): Tab[] => {
    const tabs = session.windows.value.map(({ id, index }) => ({ session, window: id, index }));
    return tabs.length > 0 ? tabs : [{ session, window: undefined }];
  });
}

function isCurrent({ session, window, index }: Tab): boolean {
  const active = session.activeWindow.value;
  return session === focused.value && window === active?.id && (index ?? active?.index) === active?.index;
}

const goTo = (tab: Tab | undefined): unknown => tab && selectTab(tab.session, tab.window, tab.index);

export function rememberVisitedTabs(): void {
  effect(() => {
    const session = focused.value;
    const window = session?.activeWindow.value?.id;
    if (session) visited = [{ session, window }, ...visited.filter((tab) => !isCurrent(tab))].slice(0, 20);
  });
}

function goBy(step: number): unknown {
  const tabs = allTabs();
  return goTo(tabs.at((tabs.findIndex(isCurrent) + step) % tabs.length));
}

function goToLast(): unknown {
  const exists = (tab: Tab): boolean =>
    allTabs().some(({ session, window }) => session === tab.session && window === tab.window);
  return goTo(visited.find((tab) => !isCurrent(tab) && exists(tab)));
}

/** Tabs show tmux's own numbers, so those are the ones meant. A shell has none, and counts tabs instead. */
const goToNumber = (number: number) => (): unknown => {
  const session = currentSession();
  if (!session.can('selectTab')) return goTo(allTabs()[number - 1]);
  const window = session.allWindows.value.find(({ index }) => index === number);
  return window && selectTab(session, window.id, window.index);
};

/** By swaps, which keep the session's set of window numbers as it is. */
export async function moveTab(session: Session, { index: from }: WindowState, position: number): Promise<void> {
  const indexes = session.windows.value.map(({ index }) => index);
  const at = indexes.indexOf(from);
  const way = position > at ? indexes.slice(at + 1, position + 1) : indexes.slice(Math.max(position, 0), at).reverse();
  if (way.length === 0) return;
  await perform({ kind: 'reorderTab', indexes: [from, ...way] }, session);
}

function moveBy(step: number): Promise<void> {
  const [session, window] = [currentSession(), currentWindow()];
  return moveTab(session, window, session.windows.value.indexOf(window) + step);
}

const here = (): { connection: number; window: number } => ({
  connection: currentSession().id,
  window: currentWindow().id,
});

export const TAB_COMMANDS: Handlers<'tab' | 'layout'> = {
  'tab.new': () => perform({ kind: 'newTab' }),
  'tab.moveToNewWindow': () =>
    main.ask('moveTabOut', { connection: currentSession().id, window: currentSession().activeWindow.value?.id }),
  'tab.close': () => {
    const window = currentSession().activeWindow.value;
    return closeTab(currentSession(), window?.id, window?.index);
  },
  'tab.rename': () => {
    if (currentSession().info.value.state !== 'attached')
      throw new Error('Only the tabs of an attached session can be renamed');
    isRenamingTab.value = true;
  },
  'tab.next': () => goBy(1),
  'tab.previous': () => goBy(-1),
  'tab.last': goToLast,
  'tab.moveLeft': () => moveBy(-1),
  'tab.moveRight': () => moveBy(1),
  'tab.0': goToNumber(0),
  'tab.1': goToNumber(1),
  'tab.2': goToNumber(2),
  'tab.3': goToNumber(3),
  'tab.4': goToNumber(4),
  'tab.5': goToNumber(5),
  'tab.6': goToNumber(6),
  'tab.7': goToNumber(7),
  'tab.8': goToNumber(8),
  'tab.9': goToNumber(9),
  'layout.save': () => main.ask('saveLayout', here()),
  'layout.open': () => main.ask('openLayout', here()),
};
