import type { BrowserWindow } from 'electron';
import type { Action } from '../../shared/model/actions';
import type { GridSize, PaneSignal } from '../../shared/model/session';
import type { Settings } from '../../shared/settings/settings';
import type { Target } from '../../shared/model/target';
import type { SessionContext, ThemeColors } from '../sessions/backend';
import { Registry, sameTarget } from '../sessions/registry';
import { controlHost } from '../control/methods';
import { ControlServer } from '../control/server';
import type { SettingsStore } from '../storage/settings/store';
import type { SavedState } from '../storage/saved-state';
import type { PaneOutput } from '../tmux/mirror/pane-mirror';
import { PageChannel } from './page-channel';
import { PaneSignals } from './pane-signals';

const MAX_RECENT = 12;
/** Drawn in software, a screenful of new text takes most of a core at 30 frames a second, and slows tmux down. */
const FRAME_MS = { withGpu: 33, inSoftware: 200 };

/** Carries what connections say to the window, to subscribers and to the saved state. */
export class Hub implements SessionContext {
  readonly info = new PageChannel();
  readonly window = this.info.channel;
  readonly registry: Registry;
  readonly server: ControlServer;
  browserWindow: BrowserWindow | undefined;
  hasGpu = false;
  private gridSize: GridSize | undefined;
  private themeColors: ThemeColors | undefined;
  private readonly signals = new PaneSignals(this);
  private isShuttingDown = false;

  constructor(
    readonly store: SettingsStore,
    readonly state: SavedState,
    onEmpty: () => void,
  ) {
    this.registry = new Registry(this, onEmpty);
    this.server = new ControlServer(controlHost(this.registry, this.window, store));
  }

  settings(): Settings {
    return this.store.settings;
  }

  size(): GridSize | undefined {
    return this.gridSize;
  }

  frameMs(): number {
    return this.hasGpu ? FRAME_MS.withGpu : FRAME_MS.inSoftware;
  }

  colors(): ThemeColors | undefined {
    return this.themeColors;
  }

  setSurroundings({
    size = this.gridSize,
    colors = this.themeColors,
  }: {
    size?: GridSize;
    colors?: ThemeColors;
  }): void {
    this.gridSize = size;
    this.themeColors = colors;
    for (const connection of this.registry.all) connection.audienceChanged();
  }

  hasSubscriber(connection: number, pane: number): boolean {
    return this.server.wantsOutput(connection, pane);
  }

  action(connection: number, action: Action): void {
    this.window.tell('action', { connection, action });
    this.server.publish(connection, action);
  }

  output(connection: number, pane: number, { raw, display, paint, gapless }: PaneOutput): void {
    const source = this.registry.get(connection);
    if (source?.demand.loaded.includes(pane)) {
      if (paint) this.window.tell('paint', { connection, pane, paint, bytes: new Uint8Array(display) });
      else if (display.length > 0) this.info.output({ connection, pane, bytes: display });
    }
    if (paint && paint.kind !== 'snapshot') return;
    // A plain shell has no snapshots, so any of its output may be a subscriber's first.
    const role = paint ? (gapless ? 'opening' : 'snapshot') : source?.info.kind === 'shell' ? 'snapshot' : 'stream';
    this.server.publish(connection, { event: 'pane_output', id: pane, data: raw }, role);
  }

  discardPending(connection: number, pane: number): number {
    return this.info.gatherer.discard({ connection, pane });
  }

  signal(connection: number, pane: number, signal: PaneSignal): void {
    const source = this.registry.get(connection);
    if (source) this.signals.handle(source, pane, signal);
  }

  changed(): void {
    if (this.isShuttingDown) return;
    this.window.tell('links', { links: this.registry.links });
    const connections = this.registry.openings;
    const open = connections.flatMap((opening) => (opening.kind === 'tmux' ? [opening.target] : [])).reverse();
    const isClosed = (target: Target): boolean => !open.some((other) => sameTarget(other, target));
    this.state.update({
      connections,
      recent: [...open, ...this.state.value.recent.filter(isClosed)].slice(0, MAX_RECENT),
    });
  }

  /** Tells a page that has just loaded everything; its panes then ask for their snapshots. */
  greetWindow(): void {
    this.window.tell('links', { links: this.registry.links, focus: this.registry.focused?.info.id });
    for (const connection of this.registry.all) {
      connection.setDemand({ loaded: [], visible: [] });
      connection.replay();
    }
  }

  /** Detaches from everything, and remembers it all as open. */
  shutDown(): void {
    this.isShuttingDown = true;
    for (const connection of this.registry.all) connection.dispose();
    this.state.flush();
    this.server.close();
  }
}
