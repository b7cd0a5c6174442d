import type { SessionView } from '../../shared/model/session';
import type { SessionEvent } from '../sessions/events';
import type { Registry } from '../sessions/registry';
import { windowsChanged } from '../tmux/model/changes';
import type { AppWindow } from './app-window';
import type { CurrentTab } from './current-tab';
import type { Windows } from './windows';

/** Takes each event of a backend to the page or pages that it concerns. */
export class EventRouter {
  /** By connection: the window that shows its stand-in. */
  private readonly standIns = new Map<number, AppWindow>();
  /** By connection: which tabs and panes it had when they were last placed. */
  private readonly shapes = new Map<number, string>();

  constructor(
    private readonly registry: Registry,
    private readonly windows: Windows,
    private readonly currentTab: CurrentTab,
  ) {}

  route(event: SessionEvent): void {
    const { windows } = this;
    const { connection } = event;
    switch (event.type) {
      case 'output': {
        const {
          pane,
          output: { display, paint },
        } = event;
        const window = windows.withTerminal(event);
        if (paint) window?.page.tell('paint', { connection, pane, paint, bytes: new Uint8Array(display) });
        else if (display.length > 0) window?.channel.output({ connection, pane, bytes: display });
        return;
      }
      case 'redraw':
        return windows.withTerminal(event)?.page.tell('paint', event);
      case 'modeChanged':
        return windows.withTerminal(event)?.page.tell('modeChanged', event);
      case 'opened':
        windows.placement.add(
          connection,
          event.beside === undefined ? windows.lead.id : windows.ofTab(event.beside).id,
        );
        this.tellConnections();
        return windows.tellPlaces();
      case 'closed':
        windows.placement.remove(connection);
        this.tellConnections();
        return windows.settle();
      case 'changed':
        return this.tellConnections();
      case 'wanted':
        windows.bringForward(windows.ofConnection(connection));
        this.registry.noteFocus(connection);
        return windows.lead.page.tell('showTab', { connection });
      case 'view':
        for (const window of windows.all) this.tellView(window, connection, event.view);
        return this.place(connection);
      case 'details':
        for (const { page } of windows.all) page.tell('details', event);
        return this.place(connection);
      case 'action':
        if (event.action.event !== 'windows_changed') return;
        for (const { page } of windows.all) page.tell('action', event);
        return this.place(connection);
      case 'keys':
        return windows.all.forEach(({ page }) => page.tell('keys', event));
      case 'status':
        return windows.all.forEach(({ page }) => page.tell('status', event));
      case 'keyTable':
        return windows.ofConnection(connection).page.tell('keyTable', event);
      case 'toast':
        return windows.lead.page.tell('toast', event.toast);
      case 'standIn':
        this.standInWindow(connection).page.tell('standIn', event);
        if (!event.view) this.standIns.delete(connection);
        return;
      case 'standInOutput':
        return this.standIns.get(connection)?.page.tell('standInOutput', event);
      case 'sessionGone':
      case 'signal':
        return;
    }
  }

  /** Tells a page that has just loaded everything. Its panes then ask for their snapshots. */
  greet(window: AppWindow): void {
    const { registry, windows } = this;
    window.page.tell(
      'connections',
      registry.all.map(({ info }) => info),
    );
    windows.tellPlaces(window);
    for (const backend of registry.all) {
      windows.passOnDemand(backend.info.id);
      if (backend.view) this.tellView(window, backend.info.id, backend.view);
      backend.replay();
    }
    const focused = window === windows.lead ? registry.focused?.info.id : undefined;
    const showing =
      focused === undefined || focused === window.showing?.connection ? window.showing : { connection: focused };
    if (showing) window.page.tell('showTab', showing);
  }

  standInWindow(connection: number): AppWindow {
    const window = this.standIns.get(connection) ?? this.windows.ofCurrentTab(connection);
    this.standIns.set(connection, window);
    return window;
  }

  /** The stand-in draws tmux's current tab, so it goes where that is. */
  moveStandIn(connection: number): void {
    const [from, to] = [this.standIns.get(connection), this.windows.ofCurrentTab(connection)];
    if (!from || from === to) return;
    from.page.tell('standIn', { connection, view: undefined });
    this.standIns.set(connection, to);
    this.registry.get(connection)?.replay();
  }

  private tellConnections(): void {
    const connections = this.registry.all.map(({ info }) => info);
    for (const { page } of this.windows.all) page.tell('connections', connections);
  }

  private tellView({ page }: AppWindow, connection: number, view: SessionView): void {
    page.tell('details', { connection, details: view.details });
    page.tell('action', { connection, action: windowsChanged(view) });
  }

  private place(connection: number): void {
    const view = this.registry.get(connection)?.view;
    if (!view) return;
    const { activeWindow, panes } = view.details;
    const shape = [
      activeWindow,
      view.windows.map(({ index }) => index),
      panes.map(({ id, window }) => `${id}@${window}`),
    ].join();
    if (shape === this.shapes.get(connection)) return;
    this.shapes.set(connection, shape);
    this.windows.placement.update(connection, view.windows, view.identity?.server, this.windows.lead.id);
    this.currentTab.follow(connection, view);
    this.windows.settle();
    this.moveStandIn(connection);
  }
}
