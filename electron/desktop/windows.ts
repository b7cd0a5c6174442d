import type { PaneAddress } from '../../shared/ipc/window-api';
import type { PlacedTabs } from '../../shared/model/connection';
import type { Sizes } from '../sessions/events';
import type { Registry } from '../sessions/registry';
import type { Bounds } from '../storage/saved-state';
import { AppWindow } from './app-window';
import { Placement } from './placement';

/** A new window lies this far to the right of and below the one that it came from. */
const CASCADE_PIXELS = 32;

/** The desktop windows, and which of them shows what. */
export class Windows {
  readonly placement = new Placement();
  all: AppWindow[] = [];
  /** The one that has the focus, or had it last. Keys, dialogs and new tabs go there. */
  lead!: AppWindow;
  /** Set once Electron can open windows. */
  private opener: ((window: AppWindow) => void) | undefined;
  private lastId = 0;
  private isOpening = false;
  private readonly told = new WeakMap<AppWindow, string>();
  private readonly terminals = new Map<number, Map<number, AppWindow>>();

  constructor(
    private readonly registry: Registry,
    private readonly onChange: () => void,
  ) {}

  add(bounds: Bounds | undefined): AppWindow {
    const window = new AppWindow(++this.lastId, bounds);
    this.all.push(window);
    this.lead = window;
    this.opener?.(window);
    return window;
  }

  /** A window like the focused one, beside it or with its corner at a point. */
  addAnother(corner?: { x: number; y: number }): AppWindow {
    const { bounds } = this.lead;
    return this.add(
      bounds && { ...bounds, x: bounds.x + CASCADE_PIXELS, y: bounds.y + CASCADE_PIXELS, ...corner, maximized: false },
    );
  }

  openAll(opener: (window: AppWindow) => void): void {
    this.opener = opener;
    this.all.forEach(opener);
  }

  /** Windows that are still empty stay open during the work. */
  whileOpening(work: () => void): void {
    this.isOpening = true;
    try {
      work();
    } finally {
      this.isOpening = false;
      this.settle();
    }
  }

  byId(id: number | undefined): AppWindow {
    return this.all.find((window) => window.id === id) ?? this.lead;
  }

  ofTab(connection: number, tab?: number): AppWindow {
    return this.byId(this.placement.windowOf(connection, tab));
  }

  ofPane({ connection, pane }: PaneAddress): AppWindow {
    return this.ofTab(
      connection,
      this.registry.get(connection)?.view?.details.panes.find(({ id }) => id === pane)?.window,
    );
  }

  /** The window with tmux's current tab. */
  ofCurrentTab(connection: number): AppWindow {
    return this.ofTab(connection, this.registry.get(connection)?.view?.details.activeWindow);
  }

  /** Where a connection's questions go. */
  ofConnection(connection: number): AppWindow {
    return this.placement.windowsOf(connection).includes(this.lead.id) ? this.lead : this.ofCurrentTab(connection);
  }

  /** The window that has a terminal for the pane, if any has. */
  withTerminal({ connection, pane }: PaneAddress): AppWindow | undefined {
    return this.terminals.get(connection)?.get(pane);
  }

  isInSight(address: PaneAddress): boolean {
    const window = this.withTerminal(address);
    return (window?.hasFocus && window.demands.get(address.connection)?.visible.includes(address.pane)) ?? false;
  }

  sizes(connection: number): Sizes | undefined {
    const current = this.ofCurrentTab(connection).size ?? this.all.find(({ size }) => size)?.size;
    const tabs = this.registry.get(connection)?.view?.windows ?? [];
    return (
      current && { current, byTab: new Map(tabs.map(({ id }) => [id, this.ofTab(connection, id).size ?? current])) }
    );
  }

  /** The focus moves along only if it is ours. It is never taken from another application. */
  bringForward(window: AppWindow): void {
    if (window !== this.lead && this.all.some(({ hasFocus }) => hasFocus)) window.focus();
    this.setLead(window);
  }

  setLead(window: AppWindow): void {
    if (window === this.lead) return;
    this.lead = window;
    if (window.showing) this.registry.noteFocus(window.showing.connection);
    this.tellPlaces();
  }

  moveTab(connection: number, tab: number | undefined, to: AppWindow): void {
    this.placement.moveTab(connection, tab, to.id);
    this.bringForward(to);
    this.registry.noteFocus(connection);
    this.settle();
    to.showing = { connection, window: tab };
    to.page.tell('showTab', to.showing);
  }

  mergeInto(to: AppWindow): void {
    for (const from of this.all) this.moveEverything(from, to);
    this.settle();
  }

  /** Its tabs go to another window that shows their session. A connection that no other window shows is closed. */
  close(window: AppWindow): void {
    for (const { connection } of this.placement.shownIn(window.id)) {
      const other = this.placement.windowsOf(connection).find((id) => id !== window.id);
      const backend = this.registry.get(connection);
      if (other !== undefined) this.placement.moveAll(connection, window.id, other);
      else if (backend && !backend.info.hidden) this.registry.close(backend);
    }
    this.remove(window);
    this.settle();
  }

  /** Call after any change of placement: closes empty windows, and tells the pages and the backends. */
  settle(): void {
    if (this.isOpening) return;
    for (const window of this.all) if (this.shownIn(window).length === 0) this.remove(window);
    this.tellPlaces();
    for (const backend of this.registry.all) {
      this.passOnDemand(backend.info.id);
      backend.audienceChanged();
    }
    this.onChange();
  }

  /** Without a shell that is hidden behind its takeover. */
  shownIn(window: AppWindow): PlacedTabs[] {
    return this.placement.shownIn(window.id).filter(({ connection }) => !this.registry.get(connection)?.info.hidden);
  }

  tellPlaces(newPage?: AppWindow): void {
    for (const window of this.all) {
      const place = { shown: this.placement.shownIn(window.id), isLead: window === this.lead };
      if (window === newPage || JSON.stringify(place) !== this.told.get(window)) window.page.tell('place', place);
      this.told.set(window, JSON.stringify(place));
    }
  }

  /** A page's word counts only for its own tabs. So a pane that moves loses its terminal, and the new one gets a snapshot. */
  passOnDemand(connection: number): void {
    const terminals = new Map<number, AppWindow>();
    const visible: number[] = [];
    for (const window of this.all) {
      const demand = window.demands.get(connection);
      const isOwn = (pane: number): boolean => this.all.length === 1 || this.ofPane({ connection, pane }) === window;
      for (const pane of demand?.loaded.filter(isOwn) ?? []) terminals.set(pane, window);
      visible.push(...(demand?.visible.filter(isOwn) ?? []));
    }
    const backend = this.registry.get(connection);
    const before = this.terminals.get(connection);
    const stays = (pane: number): boolean => before?.get(pane) === terminals.get(pane);
    const loaded = [...terminals.keys()];
    if (loaded.some((pane) => before?.has(pane) && !stays(pane)))
      backend?.setDemand({ loaded: loaded.filter(stays), visible: visible.filter(stays) });
    this.terminals.set(connection, terminals);
    backend?.setDemand({ loaded, visible });
  }

  private moveEverything(from: AppWindow, to: AppWindow): void {
    for (const { connection } of this.placement.shownIn(from.id)) this.placement.moveAll(connection, from.id, to.id);
  }

  /** The last window stays until the app quits. */
  private remove(window: AppWindow): void {
    if (this.all.length === 1 || !this.all.includes(window)) return;
    this.all = this.all.filter((other) => other !== window);
    if (this.lead === window) this.setLead(this.all.at(-1)!);
    this.moveEverything(window, this.lead);
    // Not in the middle of one of its own calls or events.
    setImmediate(() => window.destroy());
  }
}
