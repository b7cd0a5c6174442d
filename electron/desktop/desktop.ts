import { join } from 'node:path';
import type { PaneAddress, Toast } from '../../shared/ipc/window-api';
import { publishEvent } from '../control/events';
import type { Screens } from '../control/host';
import { controlHost } from '../control/methods';
import { ControlServer } from '../control/server';
import { EventBus, type Audience, type ThemeColors } from '../sessions/events';
import { Pictures } from '../sessions/pictures/pictures';
import { Registry } from '../sessions/registry';
import { Restorer } from '../sessions/restore/restorer';
import { Transfers } from '../sessions/transfers';
import { SavedSessions } from '../storage/saved-sessions';
import type { SavedState } from '../storage/saved-state';
import { configFolder } from '../storage/settings/paths';
import type { SettingsStore } from '../storage/settings/store';
import type { AppWindow } from './app-window';
import { CurrentTab } from './current-tab';
import { EventRouter } from './event-router';
import { remember } from './memory';
import { OverviewDisplay } from './overview-display';
import { PaneSignals } from './pane-signals';
import { Windows } from './windows';

/** Drawn in software, a screenful of new text takes most of a core at 30 frames a second, and slows tmux down. */
const FRAME_MS = { withGpu: 33, inSoftware: 200 };

/** The running app: it wires the sessions to the windows, the control socket and the saved state. */
export class Desktop {
  readonly bus = new EventBus();
  readonly registry = new Registry(this.bus, this.audience());
  readonly windows = new Windows(this.registry, () => this.remember());
  readonly currentTab = new CurrentTab(this.registry, this.windows);
  readonly router = new EventRouter(this.registry, this.windows, this.currentTab);
  readonly transfers = new Transfers((list) => this.windows.all.forEach(({ page }) => page.tell('transfers', list)));
  readonly restorer = new Restorer(
    this.registry,
    new SavedSessions(join(configFolder(), 'sessions')),
    () => this.store.settings,
  );
  readonly pictures = new Pictures(this.registry, this.audience(), (address) => this.tellPictures(address));
  readonly display: OverviewDisplay;
  readonly server: ControlServer;
  hasGpu = false;
  cellSize = { width: 8, height: 17 };
  colors: ThemeColors | undefined;
  private isShuttingDown = false;

  constructor(
    readonly store: SettingsStore,
    readonly state: SavedState,
    onEmpty: () => void,
  ) {
    const { registry, windows, bus } = this;
    windows.add(state.value.window).showsSidebar = state.value.sidebar?.isOpen ?? false;
    this.display = new OverviewDisplay(registry, bus, windows, store);
    const { overview } = this.display;
    this.server = new ControlServer(
      controlHost({
        registry,
        screens: this.screens(),
        store,
        overview,
        transfers: this.transfers,
        restorer: this.restorer,
      }),
    );
    const signals = new PaneSignals(this);
    bus.listen((event) => publishEvent(this.server, registry, event));
    bus.listen((event) => {
      if (this.isShuttingDown) return;
      this.router.route(event);
      overview.hear(event);
      this.pictures.hear(event);
      if (event.type === 'redraw' || (event.type === 'output' && event.output.paint?.kind === 'snapshot'))
        this.tellPictures(event);
      this.restorer.hear(event);
      const mayHaveEnded = event.type === 'changed' || event.type === 'closed';
      if (mayHaveEnded && !/attached|shell/.test(registry.get(event.connection)?.info.state ?? ''))
        this.transfers.abandon(event.connection);
      if (event.type === 'signal') signals.handle(event, event.signal);
      if (event.type === 'changed' || event.type === 'opened') this.remember();
      if (event.type === 'closed' && registry.all.length === 0) onEmpty();
    });
  }

  greet(window: AppWindow): void {
    window.page.tell('sidebar', { ...this.state.value.sidebar, isOpen: window.showsSidebar });
    this.router.greet(window);
    this.display.tell(window);
  }

  focused(window: AppWindow): void {
    if (this.windows.all.includes(window)) this.currentTab.activate(window);
    window.browser?.flashFrame(false);
    this.display.overview.look();
  }

  toast(toast: Toast): void {
    this.windows.lead.page.tell('toast', toast);
  }

  remember(): void {
    if (!this.isShuttingDown) remember(this.state, this.registry, this.windows);
  }

  /** Detaches from everything, and remembers it all as open. */
  shutDown(): void {
    this.isShuttingDown = true;
    for (const backend of this.registry.all) backend.dispose();
    this.state.flush();
    this.server.close();
  }

  private tellPictures({ connection, pane }: PaneAddress): void {
    const address = { connection, pane };
    const pictures = this.pictures.of(address)?.infos;
    if (pictures) this.windows.withTerminal(address)?.page.tell('pictures', { ...address, pictures });
  }

  private audience(): Audience {
    return {
      settings: () => this.store.settings,
      cellSize: () => this.cellSize,
      colors: () => this.colors,
      frameMs: () => (this.hasGpu ? FRAME_MS.withGpu : FRAME_MS.inSoftware),
      sizes: (connection) => this.windows.sizes(connection),
      hasSubscriber: ({ connection, pane }) => this.server.wantsOutput(connection, pane),
      discardPending: (address) => this.windows.withTerminal(address)?.channel.gatherer.discard(address) ?? 0,
      dialog: (connection, dialog) => this.windows.ofConnection(connection).page.ask('dialog', dialog),
      pressInCopyMode: (address, keys) =>
        this.windows.ofPane(address).page.ask('pressInCopyMode', { ...address, keys }),
      standInPicture: (connection, holdKeys) =>
        this.router.standInWindow(connection).page.ask('standInPicture', { connection, holdKeys }),
      pasteIntoShell: (address, text) => this.windows.ofPane(address).page.ask('pasteIntoShell', { ...address, text }),
    };
  }

  private screens(): Screens {
    const { windows } = this;
    return {
      describe: () =>
        windows.all.map((window) => ({
          id: window.id,
          focused: window === windows.lead,
          tabs: windows
            .shownIn(window)
            .flatMap(({ connection, tabs }) => tabs.map((tab) => ({ connection, window: tab }))),
        })),
      readPane: (params) => windows.ofPane(params).page.ask('readPane', params),
      typed: (params) => windows.withTerminal(params)?.page.tell('typed', params),
      runCommand: (name) => windows.lead.page.ask('command', name),
    };
  }
}
