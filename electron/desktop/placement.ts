import type { PlacedTabs } from '../../shared/model/connection';

/** Where a tab was in the last run. */
export interface EarlierPlace {
  window: number;
  server?: string;
  tabs: { id: number; index: number }[];
}

interface Entry {
  /** Where it shows while it has no tabs, and where its new tabs go if the focused window does not show it. */
  home: number;
  tabs: Map<number, number>;
  earlier: EarlierPlace[];
}

/** Which desktop window shows each tab of each connection. Windows and tabs are ids here. */
export class Placement {
  private readonly entries = new Map<number, Entry>();

  add(connection: number, home: number): void {
    this.entries.set(connection, { home, tabs: new Map(), earlier: [] });
  }

  remove(connection: number): void {
    this.entries.delete(connection);
  }

  /** The connection's tabs go back to these places once it has listed them. */
  expect(connection: number, earlier: EarlierPlace[]): void {
    if (earlier[0]) this.entries.set(connection, { home: earlier[0].window, tabs: new Map(), earlier });
  }

  expected(connection: number): EarlierPlace[] {
    return this.entries.get(connection)?.earlier ?? [];
  }

  /** Places the tabs that are new, and forgets those that have gone. */
  update(connection: number, tabs: { id: number; index: number }[], server: string | undefined, focused: number): void {
    const entry = this.entries.get(connection);
    if (!entry || tabs.length === 0) return;
    if (this.windowsOf(connection).includes(focused)) entry.home = focused;
    const earlier = entry.earlier.splice(0);
    const earlierWindow = (tab: { id: number; index: number }): number | undefined =>
      earlier.find((place) =>
        place.tabs.some(({ id, index }) => (place.server === server ? id === tab.id : index === tab.index)),
      )?.window;
    entry.tabs = new Map(tabs.map((tab) => [tab.id, entry.tabs.get(tab.id) ?? earlierWindow(tab) ?? entry.home]));
    this.keepHomeInUse(entry);
  }

  windowsOf(connection: number): number[] {
    const entry = this.entries.get(connection);
    return entry
      ? [...new Set([entry.home, ...entry.tabs.values(), ...entry.earlier.map(({ window }) => window)])]
      : [];
  }

  windowOf(connection: number, tab?: number): number | undefined {
    const entry = this.entries.get(connection);
    return entry?.tabs.get(tab ?? -1) ?? entry?.home;
  }

  shownIn(window: number): PlacedTabs[] {
    return [...this.entries]
      .filter(([connection]) => this.windowsOf(connection).includes(window))
      .map(([connection, { tabs }]) => ({
        connection,
        tabs: [...tabs.keys()].filter((tab) => tabs.get(tab) === window),
      }));
  }

  moveTab(connection: number, tab: number | undefined, window: number): void {
    const entry = this.entries.get(connection);
    if (!entry) return;
    if (tab !== undefined && entry.tabs.has(tab)) entry.tabs.set(tab, window);
    else if (entry.tabs.size === 0) this.add(connection, window);
    this.keepHomeInUse(entry);
  }

  /** Moves all that one window shows of a connection. */
  moveAll(connection: number, from: number, to: number): void {
    const entry = this.entries.get(connection);
    if (!entry) return;
    if (entry.home === from) entry.home = to;
    for (const [tab, window] of entry.tabs) if (window === from) entry.tabs.set(tab, to);
    for (const place of entry.earlier) if (place.window === from) place.window = to;
  }

  private keepHomeInUse(entry: Entry): void {
    const used = [...entry.tabs.values()];
    if (!used.includes(entry.home)) entry.home = used[0] ?? entry.home;
  }
}
