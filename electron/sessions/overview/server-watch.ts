import type { PaneAddress } from '../../../shared/ipc/window-api';
import type { Action } from '../../../shared/model/actions';
import { SHELL_ID } from '../../../shared/model/connection';
import {
  needsUser,
  type Need,
  type PaneFacts,
  type ServerFacts,
  type SessionFacts,
  type Whereabouts,
} from '../../../shared/model/overview';
import type { PaneSignal } from '../../../shared/model/session';
import { censusFormat, GLANCE_FORMAT, parseCensus, type CensusRow } from '../../tmux/model/census';
import { differs } from '../../tmux/model/changes';
import { newNonce } from '../../tmux/protocol/queue';
import type { Backend } from '../backend';
import { ShellBackend } from '../shell/shell-backend';
import { TmuxBackend } from '../tmux/tmux-backend';
import { HostLookup } from './host-lookup';
import { PaneAttention, type Outcome } from './pane-attention';

/** A server with very many panes is asked less often, so that the cost stays the same. */
const PAUSE_MS = { least: 2000, perPane: 5 };
const LOOKUP_MS = 5000;
/** Where no pane has printed or changed for a while, programs, folders, branches and ports are asked for seldom. */
const STILL = { afterMs: 5000, pauseMs: 30_000 };

const NO_GLANCE = { printed: '', changedAt: Infinity };

export interface WatchListener {
  /** Whether anyone wants folders, branches and ports. */
  isWanted(): boolean;
  isInSight(address: PaneAddress): boolean;
  changed(): void;
  /** `connection` is the pane's own if its session is open, and else any of its server's. */
  action(connection: number, action: Action): void;
  alert(place: Whereabouts, title: string, body: string): void;
}

/** Every pane of one tmux server, or the one pane of a plain shell. */
export class ServerWatch {
  private rows: CensusRow[] = [];
  private printed = '';
  private countedAt = -Infinity;
  private glance = NO_GLANCE;
  private readonly panes = new Map<number, PaneAttention>();
  private readonly separator = `~${newNonce().slice(-10)}~`;
  private readonly lookup = new HostLookup();
  private lookedUp = { at: -Infinity, folders: '' };
  private lookingUp: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  /** @param backends Those connected to it, never none. */
  constructor(
    public backends: Backend[],
    private readonly listener: WatchListener,
  ) {}

  private get via(): Backend {
    return this.backends.findLast(({ info }) => info.state === 'attached' && !info.isSilent) ?? this.backends[0]!;
  }

  private get pauseMs(): number {
    return Math.max(PAUSE_MS.least, this.rows.length * PAUSE_MS.perPane);
  }

  private get isStill(): boolean {
    return performance.now() - this.glance.changedAt > STILL.afterMs;
  }

  get facts(): ServerFacts {
    const { id: via, host, kind, state } = this.via.info;
    const sessions = new Map<number, SessionFacts>();
    for (const row of this.rows) {
      const session = sessions.get(row.session) ?? {
        connection: this.placeOf(row).connection,
        host,
        session_id: row.session,
        name: row.sessionName,
        windows: [],
      };
      sessions.set(row.session, session);
      if (session.windows.at(-1)?.index !== row.windowIndex)
        session.windows.push({ id: row.window, index: row.windowIndex, name: row.windowName, panes: [] });
      session.windows.at(-1)!.panes.push(this.factsOf(row));
    }
    return {
      via,
      host,
      home: this.lookup.home,
      isShell: kind === 'shell',
      isLive: state === 'attached' || state === 'shell',
      sessions: [...sessions.values()],
    };
  }

  get needs(): Need[] {
    return this.rows.flatMap((row) => {
      const { attention, since } = this.attentionOf(row.pane);
      return attention ? { ...this.placeOf(row), attention, since } : [];
    });
  }

  /** Asks now, and then again and again. Resolves once branches and ports are in too, if they are wanted. */
  async poll(need: 'routine' | 'change' | 'urgent' = 'change'): Promise<void> {
    clearTimeout(this.timer);
    try {
      if (need !== 'routine' || (await this.mayHaveChanged())) await this.takeCensus();
    } catch {
      // A link that drops shows by itself, and the last census stays.
    }
    clearTimeout(this.timer);
    if (this.isStopped) return;
    this.timer = setTimeout(() => void this.poll('routine'), this.pauseMs);
    if (this.listener.isWanted()) await this.lookUp(need === 'urgent');
  }

  hear(backend: Backend, pane: number, signal: PaneSignal): void {
    const row = this.rows.find((candidate) => candidate.pane === pane);
    // A new pane can speak before the next census.
    if (!row) void this.poll();
    // With a session open twice, each connection hears the same.
    if (row && this.placeOf(row).connection !== backend.info.id) return;
    this.update(row ?? rowOf(backend, pane), (attention) => attention.hear(signal, Date.now()));
  }

  /** Clears what the user now has in sight. */
  look(): void {
    for (const row of this.rows) if (needsUser(this.attentionOf(row.pane).attention)) this.update(row, () => ({}));
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private async mayHaveChanged(): Promise<boolean> {
    const { via } = this;
    if (!(via instanceof TmuxBackend) || !via.isResting) {
      this.glance = NO_GLANCE;
      return true;
    }
    const printed = (await via.queue.run([['list-panes', '-a', '-F', GLANCE_FORMAT]], 'untrusted')).join('\n');
    if (printed !== this.glance.printed) this.glance = { printed, changedAt: performance.now() };
    return !this.isStill || performance.now() - this.countedAt >= STILL.pauseMs;
  }

  private async takeCensus(): Promise<void> {
    const { via } = this;
    this.countedAt = performance.now();
    let rows = this.rows;
    if (via instanceof ShellBackend) {
      rows = [{ ...rowOf(via, SHELL_ID), pid: via.pid, command: via.foreground, cwd: via.folder }];
      if (!differs(rows, this.rows)) return;
    } else if (via instanceof TmuxBackend) {
      const format = censusFormat(this.separator, this.listener.isWanted());
      const printed = (await via.queue.run([['list-panes', '-a', '-F', format]], 'untrusted')).join('\n');
      if (printed === this.printed) return;
      rows = parseCensus((this.printed = printed), this.separator);
    }
    const gone = new Set(this.rows.map(({ pane }) => pane));
    this.rows = rows;
    for (const row of rows) {
      gone.delete(row.pane);
      this.update(row, (attention) =>
        attention.see(row, this.placeOf(row).connection !== null, Date.now(), this.pauseMs),
      );
    }
    for (const pane of gone) this.panes.delete(pane);
    this.listener.changed();
  }

  private async lookUp(isUrgent: boolean): Promise<void> {
    const folders = this.rows.map(({ cwd }) => cwd);
    const pauseMs = this.isStill ? STILL.pauseMs : LOOKUP_MS;
    const isFresh = folders.join() === this.lookedUp.folders && performance.now() - this.lookedUp.at < pauseMs;
    if (this.lookingUp || (isFresh && !isUrgent)) return this.lookingUp;
    this.lookedUp = { at: performance.now(), folders: folders.join() };
    // A host that cannot answer just shows less.
    await (this.lookingUp = this.lookup
      .refresh(folders, (script) => this.via.runScript(script))
      .catch(() => undefined));
    this.lookingUp = undefined;
    this.listener.changed();
  }

  private update(row: CensusRow, change: (attention: PaneAttention) => Outcome): void {
    const state = this.attentionOf(row.pane);
    const summary = (): string => [state.attention, state.notice, state.progress].join();
    const before = summary();
    const { alert, finished } = change(state);
    const place = this.placeOf(row);
    const connection = place.connection ?? place.via;
    const isSeen =
      place.connection !== null &&
      needsUser(state.attention) &&
      this.listener.isInSight({ connection, pane: row.pane }) &&
      state.look();
    if (isSeen && state.hasStaleOption) this.removeOption(row, state);
    if (alert !== undefined && !isSeen)
      this.listener.alert(
        place,
        [this.via.info.host, row.sessionName, row.windowName].filter(Boolean).join(' › '),
        alert,
      );
    if (finished) this.listener.action(connection, { event: 'command_finished', id: row.pane, data: finished });
    if (summary() !== before)
      this.listener.action(connection, { event: 'attention', id: row.pane, data: this.factsOf(row) });
    if (finished || summary() !== before) this.listener.changed();
  }

  /** Otherwise a script that sets the same state again would not be noticed. */
  private removeOption({ pane }: CensusRow, state: PaneAttention): void {
    const { via } = this;
    if (!(via instanceof TmuxBackend) || via.info.state !== 'attached') return;
    const removing = [
      'if-shell',
      '-F',
      '-t',
      `%${pane}`,
      '#{!=:#{@mullion-state},working}',
      `set-option -pu -t %${pane} @mullion-state`,
    ];
    via.queue.submit(
      [removing],
      () => {
        state.forgetOption();
        this.printed = '';
        this.glance = NO_GLANCE;
      },
      'nested',
    );
  }

  private attentionOf(pane: number): PaneAttention {
    if (!this.panes.has(pane)) this.panes.set(pane, new PaneAttention());
    return this.panes.get(pane)!;
  }

  private placeOf({ session, window, pane }: CensusRow): Whereabouts & { window: number; pane: number } {
    const connection = this.backends.find(({ view }) => view?.id === session)?.info.id ?? null;
    return { via: this.via.info.id, session, connection, window, pane };
  }

  private factsOf({ pane: id, command, cwd, pid }: CensusRow): PaneFacts {
    const { progress, attention, notice, lastExit } = this.attentionOf(id);
    const [branch, ports] = [this.lookup.branchOf(cwd), this.lookup.portsOf(pid)];
    return {
      id,
      command: command || null,
      cwd: cwd || null,
      branch,
      ports,
      progress,
      attention,
      notice,
      last_exit: lastExit,
    };
  }
}

/** As much of a row as an open session's own listing tells. */
function rowOf({ view, info }: Backend, pane: number): CensusRow {
  const { window = -1, command = '' } = view?.details.panes.find(({ id }) => id === pane) ?? {};
  const { index = 0, name = '' } = view?.windows.find(({ id }) => id === window) ?? {};
  const place = {
    session: view?.id ?? 0,
    sessionName: info.kind === 'shell' ? '' : info.name,
    window,
    windowIndex: index,
    windowName: name,
    pane,
  };
  return { ...place, pid: 0, command, cwd: '', state: '', notice: '', hasRung: false, exit: null };
}
