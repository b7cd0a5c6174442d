import { app } from 'electron';
import { needsUser, type Whereabouts } from '../../shared/model/overview';
import type { EventBus } from '../sessions/events';
import { Overview } from '../sessions/overview/overview';
import type { Registry } from '../sessions/registry';
import type { SettingsStore } from '../storage/settings/store';
import type { AppWindow } from './app-window';
import { Notifier } from './notifier';
import type { Windows } from './windows';

/** Shows the overview: in sidebars, as marks and counts, as the desktop's urgency hint, and in notifications. */
export class OverviewDisplay {
  readonly overview: Overview;
  private readonly notifier = new Notifier();
  private readonly told = new WeakMap<AppWindow, { needs: string; servers: string }>();
  private count = 0;

  constructor(
    registry: Registry,
    bus: EventBus,
    private readonly windows: Windows,
    private readonly store: SettingsStore,
  ) {
    this.overview = new Overview(registry, bus, {
      isWanted: () => windows.all.some(({ showsSidebar }) => showsSidebar),
      isInSight: (address) => windows.isInSight(address),
      changed: () => this.tell(),
      alert: (place, title, body) => this.notify(title, body, () => this.goTo(place)),
    });
  }

  notify(title: string, body: string, onClick: () => void): void {
    if (this.store.settings.notifications) this.notifier.show(title, body, onClick);
  }

  tell(newPage?: AppWindow): void {
    const { windows, overview } = this;
    const { needs } = overview;
    const servers = windows.all.some(({ showsSidebar }) => showsSidebar) ? overview.servers : [];
    const texts = { needs: JSON.stringify(needs), servers: JSON.stringify(servers) };
    for (const window of windows.all) {
      const before = window === newPage ? undefined : this.told.get(window);
      if (before?.needs !== texts.needs) window.page.tell('needs', needs);
      if (before?.servers !== texts.servers) window.page.tell('servers', servers);
      this.told.set(window, texts);
    }
    const count = needs.filter(({ attention }) => needsUser(attention)).length;
    if (count === this.count) return;
    if (count > this.count && !windows.all.some(({ hasFocus }) => hasFocus)) windows.lead.browser?.flashFrame(true);
    if (count === 0) for (const { browser } of windows.all) browser?.flashFrame(false);
    if (app.isReady()) app.setBadgeCount(count);
    this.count = count;
  }

  private goTo(place: Whereabouts): void {
    const window = this.windows.ofTab(place.connection ?? place.via, place.window);
    window.focus();
    window.page.tell('goTo', place);
  }
}
