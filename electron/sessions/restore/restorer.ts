import { homedir } from 'node:os';
import { basename } from 'node:path';
import { SAVED_SESSION_VERSION, type SavedSession, type SavedSummary } from '../../../shared/model/saved-session';
import type { Target } from '../../../shared/model/target';
import type { Settings } from '../../../shared/settings/settings';
import { familyOf, isBare, isEarlier, type Copy, type SavedSessions } from '../../storage/saved-sessions';
import { sendPastMode } from '../../tmux/keys/input';
import { runsLocally } from '../../transport/destinations';
import { isShell, type Backend } from '../backend';
import type { SessionEvent } from '../events';
import { sameTarget, type Registry } from '../registry';
import { listSessions } from '../tmux/pane-queries';
import { SpawnedBackend } from '../tmux/spawned-backend';
import { TmuxBackend } from '../tmux/tmux-backend';
import { Keeper } from './keeper';
import { restoredByPlugin } from './plugins';
import { rebuild } from './rebuild';
import { ShapeReader } from './shape';

const NOTES = { open: '', gone: '', declined: '', ended: 'ended or restored' };

export function summaryOf(copy: Copy): SavedSummary {
  const { id, name, origin, windows } = copy;
  const note = isEarlier(copy) ? 'before it lost panes' : NOTES[origin.state];
  return {
    id,
    name,
    note,
    host: origin.target.ssh ?? null,
    savedAt: origin.saved_at,
    windows: windows.map((tab) => ({ name: tab.name ?? '', layout: tab.layout })),
  };
}

/** Keeps copies of the open sessions, offers those whose server has gone, and brings them back. */
export class Restorer {
  private readonly keepers = new Map<number, Keeper>();
  /** Copies whose sessions were running when this app left them. */
  private readonly leftRunning = new Set<string>();
  private readonly underWay = new Map<string, Promise<Backend>>();

  constructor(
    private readonly registry: Registry,
    readonly store: SavedSessions,
    private readonly settings: () => Settings,
  ) {}

  hear(event: SessionEvent): void {
    const backend = this.registry.get(event.connection);
    const keeper = this.keepers.get(event.connection);
    if (event.type === 'closed') {
      if (keeper?.id) this.leftRunning.add(keeper.id);
      keeper?.stop();
      this.keepers.delete(event.connection);
    }
    if (!(backend instanceof TmuxBackend)) return;
    if (event.type === 'opened') this.keepers.set(event.connection, new Keeper(backend, this.store, this.settings));
    if (event.type === 'sessionGone') {
      keeper?.ended(event.isOnPurpose, event.wasLosingPanes);
      if (backend instanceof SpawnedBackend)
        this.offer(backend, event.isOnPurpose ? undefined : this.worthOffering(backend.target));
    }
    if (event.type === 'action' && event.action.event === 'session_changed') {
      keeper?.start();
      if (!(backend instanceof SpawnedBackend) || keeper?.isPaused) return;
      const copy = this.worthOffering(backend.target, backend.view?.identity.server);
      this.offer(backend, copy && !isBare(copy) ? copy : undefined);
    }
  }

  /** The copy to offer in place of a session that is not on this server. Real work beats a newer bare session. */
  worthOffering(target: Target, server?: string): Copy | undefined {
    if (!this.settings().saveSessions || target.session === undefined) return undefined;
    const copies = this.store
      .list(familyOf(target, target.session))
      .filter((copy) => !isEarlier(copy) && /open|gone/.test(copy.origin.state) && copy.origin.server !== server);
    return copies.find((copy) => !isBare(copy)) ?? copies[0];
  }

  /** The copies whose sessions no longer run, as far as can be told without logging in anywhere. */
  async list(): Promise<Copy[]> {
    const copies = this.store.list();
    const running = await Promise.all(copies.map((copy) => this.isRunning(copy)));
    const gone = copies.filter((copy, index) => !running[index] || isEarlier(copy));
    const hasBetter = ({ id }: Copy): boolean =>
      gone.some(
        (other) => other.id.split('-')[0] === id.split('-')[0] && !isBare(other) && other.origin.state !== 'ended',
      );
    return gone.filter((copy) => !isBare(copy) || !hasBetter(copy));
  }

  /** Resolves once the session is there. Without `place`, that is where it was. */
  restore(id: string, place?: Target): Promise<Backend> {
    const copy = this.store.get(id);
    if (!copy)
      throw new Error(this.store.problems.get(id) ?? `There is no saved session with the id ${JSON.stringify(id)}`);
    const restoring =
      this.underWay.get(id) ??
      this.bringBack(copy, place ?? copy.origin.target).finally(() => this.underWay.delete(id));
    this.underWay.set(id, restoring);
    return restoring;
  }

  /** Makes a new session from a project file. Nothing in it starts by itself. */
  async open(session: SavedSession, place: Target): Promise<Backend> {
    return this.build({ ...session, origin: undefined }, place, []);
  }

  /** Types each waiting command anew, since its prompt may have been edited, and enters it. */
  async runWaiting(backend: TmuxBackend, only?: number[]): Promise<void> {
    const { waiting } = this.keeperOf(backend).reader;
    const chosen = [...waiting].filter(([pane]) => only?.includes(pane) ?? true);
    if (chosen.length > 0) {
      const { details, version } = await backend.listing();
      for (const [pane, command] of chosen) {
        waiting.delete(pane);
        if (isShell(details.panes.find(({ id }) => id === pane)?.command ?? ''))
          await sendPastMode(backend.queue, pane, `\x15${command}\r`, version);
      }
    }
    backend.show({ waitingCommands: waiting.size > 0 ? [...waiting.values()] : undefined });
  }

  /** Forgetting also removes the copy. */
  decline(id: string, forgets: boolean): void {
    if (forgets) this.store.forget(id);
    else this.store.mark(id, 'declined');
    this.withdraw(id);
  }

  /** The session as a project file. */
  async export(backend: TmuxBackend): Promise<SavedSession> {
    const { details } = await backend.listing();
    return {
      version: SAVED_SESSION_VERSION,
      name: details.name,
      windows: (await new ShapeReader(backend).read(false)) ?? [],
    };
  }

  private async bringBack(copy: Copy, place: Target): Promise<Backend> {
    const backend = await this.build(copy, place, this.settings().restorePrograms);
    if (sameTarget(place, copy.origin.target)) this.store.mark(copy.id, 'ended');
    this.withdraw(copy.id);
    return backend;
  }

  private async build(saved: SavedSession, place: Target, startsAlone: string[]): Promise<Backend> {
    const backend = this.registry.makeSession({ ...place, session: saved.name }, homedir());
    const keeper = this.keeperOf(backend);
    keeper.isPaused = true;
    try {
      await backend.whenAttached();
      const { id, identity } = await backend.listing();
      const isAlive =
        saved.origin?.server === identity.server &&
        (await listSessions(backend.queue)).some((one) => one.id === saved.origin?.session_id);
      const existing = isAlive ? saved.origin?.session_id : await restoredByPlugin(backend, saved);
      if (existing !== undefined) {
        if (existing !== id)
          await backend.queue.run([
            ['switch-client', '-t', `$${existing}`],
            ['kill-session', '-t', `$${id}`],
          ]);
        await backend.listing();
        backend.context.toast({
          level: 'info',
          text: isAlive ? `“${saved.name}” is still running.` : `tmux-resurrect has already restored “${saved.name}”.`,
        });
        return backend;
      }
      const { commands, differences } = await rebuild(backend, saved, backend.context.size());
      keeper.reader.waiting.clear();
      for (const [pane, command] of commands) keeper.reader.waiting.set(pane, command);
      const isTrusted = (command: string): boolean =>
        startsAlone.includes(basename(command.split(' ')[0]!)) && !/[;&|<>`$]/.test(command);
      await this.runWaiting(
        backend,
        [...commands].filter(([, command]) => isTrusted(command)).map(([pane]) => pane),
      );
      if (differences.length > 0) backend.context.toast({ level: 'info', sticky: true, text: differences.join('\n') });
      return backend;
    } finally {
      keeper.isPaused = false;
    }
  }

  private async isRunning({ id, origin }: Copy): Promise<boolean> {
    if (origin.state !== 'open') return false;
    const isItsPlace = (other: Backend): other is SpawnedBackend =>
      other instanceof SpawnedBackend && sameTarget({ ...other.target, session: undefined }, origin.target);
    const isOpen = this.registry.all.some(
      ({ view, info }) =>
        info.state !== 'closed' && view?.identity?.server === origin.server && view.id === origin.session_id,
    );
    if (isOpen) return true;
    if (origin.target.ssh === undefined)
      return runsLocally(this.settings().tmuxPath, origin.target, `${origin.server} $${origin.session_id}`);
    const backend = this.registry.all
      .filter(isItsPlace)
      .find(({ info }) => info.state === 'attached' && !info.isSilent);
    if (!backend) return this.leftRunning.has(id) || [...this.keepers.values()].some((keeper) => keeper.id === id);
    return (
      backend.view?.identity.server === origin.server &&
      (await listSessions(backend.queue)).some((one) => one.id === origin.session_id)
    );
  }

  private offer(backend: TmuxBackend, copy: Copy | undefined): void {
    if (copy) this.store.mark(copy.id, 'gone');
    if (copy ?? backend.info.offer) backend.show({ offer: copy && summaryOf(copy) });
  }

  private withdraw(id: string): void {
    for (const backend of this.registry.all)
      if (backend instanceof TmuxBackend && backend.info.offer?.id === id) backend.show({ offer: undefined });
  }

  private keeperOf({ info }: Backend): Keeper {
    const keeper = this.keepers.get(info.id);
    if (!keeper) throw new Error('That connection is closed');
    return keeper;
  }
}
