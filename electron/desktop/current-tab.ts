import type { SessionView } from '../../shared/model/session';
import type { Registry } from '../sessions/registry';
import type { AppWindow } from './app-window';
import type { Windows } from './windows';

/** Keeps tmux's current tab and the focused desktop window together, whichever of them moves. */
export class CurrentTab {
  /** By connection. */
  private readonly known = new Map<number, number>();
  /** By connection: our own selections that tmux has not answered. What it says meanwhile is out of date. */
  private readonly underWay = new Map<number, number>();

  constructor(
    private readonly registry: Registry,
    private readonly windows: Windows,
  ) {}

  /** The user has turned to this window. */
  activate(window: AppWindow): void {
    this.windows.setLead(window);
    const { connection = -1, window: tab } = window.showing ?? {};
    const backend = this.registry.get(connection);
    const count = (change: number): void =>
      void this.underWay.set(connection, (this.underWay.get(connection) ?? 0) + change);
    const isElsewhere = this.windows.ofCurrentTab(connection) !== window || this.underWay.get(connection);
    if (
      !isElsewhere ||
      tab === undefined ||
      backend?.info.state !== 'attached' ||
      this.windows.ofTab(connection, tab) !== window
    )
      return;
    count(1);
    // The tab or the link may have gone meanwhile, and either shows by itself.
    void backend
      .perform({ kind: 'selectTab', window: tab })
      .catch(() => undefined)
      .then(() => count(-1));
  }

  /** A key or a script may have selected a tab of another window. */
  follow(connection: number, { windows: tabs, details: { activeWindow } }: SessionView): void {
    const before = this.known.get(connection);
    this.known.set(connection, activeWindow);
    if (before === activeWindow || this.underWay.get(connection)) return;
    // When a tab closes, tmux picks the next one without knowing of desktop windows.
    const wasChosen = [before, activeWindow].every((tab) => tabs.some(({ id }) => id === tab));
    const window = this.windows.ofTab(connection, activeWindow);
    if (!wasChosen || window === this.windows.lead || this.windows.lead.showing?.connection !== connection) return;
    window.showing = { connection, window: activeWindow };
    window.page.tell('showTab', { connection });
    this.windows.bringForward(window);
  }
}
