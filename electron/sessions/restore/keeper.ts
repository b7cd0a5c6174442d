import { leafSpecs, type LayoutSpec } from '../../../shared/model/layout-spec';
import { MAX_SAVED_WINDOWS, SAVED_SESSION_VERSION, type SavedTab } from '../../../shared/model/saved-session';
import type { Settings } from '../../../shared/settings/settings';
import { errorMessage } from '../../../shared/text/text';
import { log } from '../../storage/log';
import { earlierId, idOf, type Copy, type Origin, type SavedSessions } from '../../storage/saved-sessions';
import { differs } from '../../tmux/model/changes';
import { TmuxError } from '../../tmux/protocol/queue';
import { NotAttachedError } from '../backend';
import type { TmuxBackend } from '../tmux/tmux-backend';
import { ShapeReader } from './shape';

const LOOK_MS = 2000;
/** In a session at rest, only one look in so many is taken. */
const LOOKS_AT_REST = 4;
/** A copy with less in it is saved only once the session has stayed so for this long. A shutdown does not. */
const SETTLE_MS = 5000;
/** Losses this close together are one decline. */
const DECLINE_MS = 100_000;

const leavesIn = (tabs: SavedTab[]): LayoutSpec[] => tabs.flatMap(({ layout }) => leafSpecs(layout));
const commandsIn = (tabs: SavedTab[]): number => leavesIn(tabs).filter(({ command }) => command).length;

/** Keeps the copy of one connection's session current. */
export class Keeper {
  readonly reader: ShapeReader;
  /** While a session is being restored, it is not yet what it will be. */
  isPaused = false;
  private saved: Copy | undefined;
  private held: { copy: Copy; since: number } | undefined;
  private lostPanesAt = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private isLooking = false;

  constructor(
    private readonly backend: TmuxBackend,
    private readonly store: SavedSessions,
    private readonly settings: () => Settings,
  ) {
    this.reader = new ShapeReader(backend);
  }

  /** The id of the copy that it keeps. */
  get id(): string | undefined {
    return this.saved?.id;
  }

  start(): void {
    let turn = 0;
    this.timer ??= setInterval(() => {
      if (++turn % LOOKS_AT_REST === 0 || !this.backend.isResting || this.held) void this.look();
    }, LOOK_MS);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** The session runs no more. If it was still losing panes, the copy from before it began is the one to keep. */
  ended(isOnPurpose: boolean, wasLosingPanes: boolean): void {
    const { saved } = this;
    if (!saved) return;
    const isDecline = wasLosingPanes && !isOnPurpose && performance.now() - this.lostPanesAt < DECLINE_MS;
    const earlier = isDecline ? this.store.get(earlierId(saved.id)) : undefined;
    if (earlier) this.store.save({ ...earlier, id: saved.id });
    this.store.mark(saved.id, isOnPurpose ? 'ended' : 'gone');
    this.saved = this.held = undefined;
  }

  async look(): Promise<void> {
    const { saveSessions, saveScrollback } = this.settings();
    if (this.isLooking || this.isPaused || !saveSessions || this.backend.info.state !== 'attached') return;
    this.isLooking = true;
    try {
      const { id, version, identity, details } = this.backend.view!;
      const windows = await this.reader.read(saveScrollback);
      if (this.isPaused || id !== this.backend.view?.id) return;
      const origin: Origin = {
        target: await this.backend.place(),
        server: identity.server,
        session_id: id,
        tmux_version: version,
        saved_at: new Date().toISOString(),
        state: 'open',
      };
      if (windows?.length)
        this.consider({
          id: idOf(details.name, origin),
          version: SAVED_SESSION_VERSION,
          name: details.name,
          windows: windows.slice(0, MAX_SAVED_WINDOWS),
          origin,
        });
      if (this.held && performance.now() - this.held.since >= SETTLE_MS && !this.backend.isLosingPanes(SETTLE_MS))
        this.save(this.held.copy);
    } catch (error) {
      if (!(error instanceof TmuxError || error instanceof NotAttachedError))
        log('warn', `cannot save a copy of a session: ${errorMessage(error)}`);
    } finally {
      this.isLooking = false;
    }
  }

  private consider(copy: Copy): void {
    const { saved, held } = this;
    const isSameLife =
      saved?.origin.server === copy.origin.server && saved.origin.session_id === copy.origin.session_id;
    if (!isSameLife) this.saved = this.store.get(copy.id);
    const before = this.saved?.windows ?? [];
    const size = (tabs: SavedTab[]): string => `${leavesIn(tabs).length} ${commandsIn(tabs)}`;
    if (leavesIn(copy.windows).length >= leavesIn(before).length && commandsIn(copy.windows) >= commandsIn(before))
      this.save(copy);
    else
      this.held = {
        copy,
        since: held && size(held.copy.windows) === size(copy.windows) ? held.since : performance.now(),
      };
  }

  private save(copy: Copy): void {
    const { saved, store } = this;
    this.held = undefined;
    if (saved?.id === copy.id && saved.origin.state === 'open' && !differs(saved.windows, copy.windows)) return;
    store.save(copy);
    // A session that is renamed gets another id.
    if (saved && saved.id !== copy.id) store.forget(saved.id);
    if (saved && leavesIn(copy.windows).length < leavesIn(saved.windows).length) {
      if (performance.now() - this.lostPanesAt > DECLINE_MS) store.save({ ...saved, id: earlierId(copy.id) });
      this.lostPanesAt = performance.now();
    }
    this.saved = copy;
  }
}
