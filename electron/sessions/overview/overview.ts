import { setTimeout as delay } from 'node:timers/promises';
import type { Need, ServerFacts, SessionFacts } from '../../../shared/model/overview';
import type { PaneSignal } from '../../../shared/model/session';
import type { Backend } from '../backend';
import type { EventBus, SessionEvent } from '../events';
import type { Registry } from '../registry';
import { ServerWatch, type WatchListener } from './server-watch';

/** How long a caller waits for fresh facts. A slower host's last ones must do. */
const FRESH_PATIENCE_MS = 900;
/** Changes that come together are reported together. */
const GATHER_MS = 50;
const HEARD_SIGNALS: PaneSignal['kind'][] = ['bell', 'notification', 'progress', 'command-started', 'command-ended'];

/** Every session of every connected server, open or not, and which panes need the user. */
export class Overview {
  private readonly watches = new Map<string, ServerWatch>();
  private readonly listener: WatchListener;
  private callers = 0;
  private reportTimer: NodeJS.Timeout | undefined;
  private pollTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly registry: Registry,
    bus: EventBus,
    private readonly screens: Omit<WatchListener, 'action'>,
  ) {
    this.listener = {
      ...screens,
      isWanted: () => this.callers > 0 || screens.isWanted(),
      changed: () => this.reportSoon(),
      action: (connection, action) => bus.emit({ type: 'action', connection, action }),
    };
  }

  get servers(): ServerFacts[] {
    return [...this.watches.values()].map(({ facts }) => facts);
  }

  get needs(): Need[] {
    return [...this.watches.values()].flatMap(({ needs }) => needs);
  }

  hear(event: SessionEvent): void {
    if (event.type === 'changed' || event.type === 'opened' || event.type === 'closed') this.regroup();
    if (event.type === 'action' && event.action.event === 'windows_changed') this.pollSoon();
    if (event.type !== 'signal' || !HEARD_SIGNALS.includes(event.signal.kind)) return;
    const backend = this.registry.get(event.connection);
    if (backend) this.watches.get(keyOf(backend))?.hear(backend, event.pane, event.signal);
  }

  async freshSessions(): Promise<SessionFacts[]> {
    this.callers++;
    await Promise.race([
      Promise.all([...this.watches.values()].map((watch) => watch.poll('urgent'))),
      delay(FRESH_PATIENCE_MS),
    ]);
    this.callers--;
    return this.servers.filter(({ isShell, isLive }) => isLive && !isShell).flatMap(({ sessions }) => sessions);
  }

  /** Call when what is in sight has changed. */
  look(): void {
    for (const watch of this.watches.values()) watch.look();
  }

  pollSoon(): void {
    this.pollTimer ??= setTimeout(() => {
      this.pollTimer = undefined;
      for (const watch of this.watches.values()) void watch.poll();
      this.reportSoon();
    }, 4 * GATHER_MS);
  }

  private regroup(): void {
    const groups = new Map<string, Backend[]>();
    for (const backend of this.registry.shown.filter(({ view, info }) => view && info.state !== 'closed')) {
      groups.set(keyOf(backend), [...(groups.get(keyOf(backend)) ?? []), backend]);
    }
    for (const [key, watch] of this.watches) if (!groups.has(key) && this.watches.delete(key)) watch.stop();
    for (const [key, backends] of groups) {
      if (!this.watches.has(key)) this.pollSoon();
      const watch = this.watches.get(key) ?? new ServerWatch(backends, this.listener);
      watch.backends = backends;
      this.watches.set(key, watch);
    }
    this.reportSoon();
  }

  private reportSoon(): void {
    this.reportTimer ??= setTimeout(() => {
      this.reportTimer = undefined;
      this.screens.changed();
    }, GATHER_MS);
  }
}

const keyOf = ({ info, view }: Backend): string => `${info.host} ${view?.identity?.server ?? info.id}`;
