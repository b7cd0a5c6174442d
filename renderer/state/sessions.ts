import { computed, signal, type Signal } from '@preact/signals';
import type { WindowState } from '../../shared/model/actions';
import type { ConnectionInfo } from '../../shared/model/connection';
import type { OperationKind } from '../../shared/model/operations';
import type { PaneInfo, SessionDetails, StatusLine, TmuxKeys } from '../../shared/model/session';
import type { StandInView } from '../../shared/model/stand-in';

/** The window's copy of one connection. */
export class Session {
  readonly id: number;
  readonly info: Signal<ConnectionInfo>;
  readonly allWindows = signal<WindowState[]>([]);
  /** The ids of the tabs that this desktop window shows. Undefined if the connection is not here at all. */
  readonly tabsHere = signal<number[] | undefined>(undefined);
  readonly windows = computed(() => this.allWindows.value.filter(({ id }) => this.hasTab(id)));
  /** Whether tmux's current tab is in another desktop window. */
  readonly isCurrentElsewhere = computed(() => {
    const current = this.details.value?.activeWindow;
    return this.allWindows.value.some(({ id }) => id === current && !this.hasTab(id));
  });
  readonly details = signal<SessionDetails | undefined>(undefined);
  readonly keys = signal<TmuxKeys | undefined>(undefined);
  readonly status = signal<StatusLine | 'off' | undefined>(undefined);
  readonly standIn = signal<StandInView | undefined>(undefined);
  /** By window: what happened there while it was out of sight. */
  readonly attention = signal<ReadonlyMap<number, 'activity' | 'bell'>>(new Map());
  /** Keys typed since the link dropped. They are never sent. */
  readonly droppedKeys = signal(0);
  version = '';
  /** Stays in front here while tmux's current tab is in another desktop window. */
  private lastShown: number | undefined;

  readonly panes = computed(() => new Map(this.details.value?.panes.map((pane) => [pane.id, pane])));
  readonly activeWindow = computed<WindowState | undefined>(() => {
    const { activeWindow, activeIndex } = this.details.value ?? {};
    const tabs = this.windows.value.filter(({ id }) => id === activeWindow);
    const last = this.windows.value.find(({ id }) => id === this.lastShown);
    const shown = tabs.find(({ index }) => index === activeIndex) ?? tabs[0] ?? last ?? this.windows.value[0];
    this.lastShown = shown?.id;
    return shown;
  });
  readonly activePane = computed(() => this.panes.value.get(this.activeWindow.value?.active_pane ?? -1));
  /** Those of the current window that no zoom hides. */
  readonly visiblePanes = computed(() => {
    const window = this.activeWindow.value;
    return window ? this.panesOf(window.id).filter(({ id }) => !window.zoomed || id === window.active_pane) : [];
  });

  constructor(info: ConnectionInfo) {
    this.id = info.id;
    this.info = signal(info);
  }

  get isShell(): boolean {
    return this.info.value.kind === 'shell';
  }

  get isLive(): boolean {
    return this.info.value.state === 'attached' || this.info.value.state === 'shell';
  }

  get label(): string {
    const { host, name } = this.info.value;
    return [host, name].filter(Boolean).join(': ') || 'tmux';
  }

  can(operation: OperationKind): boolean {
    const { abilities } = this.info.value;
    return abilities === 'all' || abilities.includes(operation);
  }

  hasTab(window: number | undefined): boolean {
    return this.tabsHere.value?.includes(window ?? -1) ?? false;
  }

  panesOf(window: number): PaneInfo[] {
    return this.details.value?.panes.filter((pane) => pane.window === window) ?? [];
  }

  /** A pane's own title wins over a name that tmux made up from the running program, but not over a chosen one. */
  titleOf(window: WindowState): string {
    const pane = this.panes.value.get(window.active_pane);
    return (pane?.namesWindow && pane.title) || window.name;
  }

  mark(window: number, kind: 'activity' | 'bell' | undefined): void {
    const marks = new Map(this.attention.peek());
    if (marks.get(window) === kind || (kind === 'activity' && marks.has(window))) return;
    if (kind) marks.set(window, kind);
    else marks.delete(window);
    this.attention.value = marks;
  }
}

export const allSessions = signal<Session[]>([]);
/** In any desktop window. */
export const openSessions = computed(() => allSessions.value.filter((session) => !session.info.value.hidden));
/** In this one. */
export const sessions = computed(() => openSessions.value.filter(({ tabsHere }) => tabsHere.value));
/** Whether this desktop window has the focus, or had it last. */
export const isLead = signal(true);
export const focusedId = signal(0);
export const focused = computed<Session | undefined>(
  () => sessions.value.find(({ id }) => id === focusedId.value) ?? sessions.value.at(-1),
);

export function sessionById(id: number): Session | undefined {
  return allSessions.value.find((session) => session.id === id);
}

export function setConnections(infos: ConnectionInfo[]): void {
  const next = infos.map((info) => {
    const session = sessionById(info.id) ?? new Session(info);
    if (JSON.stringify(session.info.value) !== JSON.stringify(info)) session.info.value = info;
    return session;
  });
  const current = allSessions.value;
  if (next.length !== current.length || next.some((session, index) => session !== current[index]))
    allSessions.value = next;
}
