import { computed, signal, type Signal } from '@preact/signals';
import type { WindowState } from '../../shared/model/actions';
import type { ConnectionInfo } from '../../shared/model/connection';
import type { PaneInfo, SessionDetails, StatusLine, TmuxKeys } from '../../shared/model/session';
import type { StandInView } from '../../shared/model/stand-in';

/** The window's copy of one connection. */
export class Session {
  readonly id: number;
  readonly info: Signal<ConnectionInfo>;
  readonly windows = signal<WindowState[]>([]);
  readonly details = signal<SessionDetails | undefined>(undefined);
  readonly keys = signal<TmuxKeys | undefined>(undefined);
  readonly status = signal<StatusLine | 'off' | undefined>(undefined);
  readonly standIn = signal<StandInView | undefined>(undefined);
  /** By window: what happened there while it was out of sight. */
  readonly attention = signal<ReadonlyMap<number, 'activity' | 'bell'>>(new Map());
  /** Keys typed since the link dropped. They are never sent. */
  readonly droppedKeys = signal(0);
  version = '';

  readonly panes = computed(() => new Map(this.details.value?.panes.map((pane) => [pane.id, pane])));
  readonly activeWindow = computed<WindowState | undefined>(() => {
    const { activeWindow, activeIndex } = this.details.value ?? {};
    const tabs = this.windows.value.filter(({ id }) => id === activeWindow);
    return tabs.find(({ index }) => index === activeIndex) ?? tabs[0] ?? this.windows.value[0];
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
export const sessions = computed(() => allSessions.value.filter((session) => !session.info.value.hidden));
export const focusedId = signal(0);
export const focused = computed<Session | undefined>(
  () => sessions.value.find(({ id }) => id === focusedId.value) ?? sessions.value.at(-1),
);

export function sessionById(id: number): Session | undefined {
  return allSessions.value.find((session) => session.id === id);
}

export function setConnections(links: ConnectionInfo[]): void {
  const next = links.map((info) => {
    const session = sessionById(info.id) ?? new Session(info);
    if (JSON.stringify(session.info.value) !== JSON.stringify(info)) session.info.value = info;
    return session;
  });
  const current = allSessions.value;
  if (next.length !== current.length || next.some((session, index) => session !== current[index]))
    allSessions.value = next;
}
