import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { leafSpecs } from '../../shared/model/layout-spec';
import type { SavedSession } from '../../shared/model/saved-session';
import type { Target } from '../../shared/model/target';
import { errorMessage } from '../../shared/text/text';
import { readSessionFile, writeSessionFile } from './session-file';

const MOST = { generations: 4, copies: 100 };
const EARLIER = '-earlier';

export type Origin = NonNullable<SavedSession['origin']>;
export type Copy = SavedSession & { id: string; origin: Origin };

const digest = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 10);

/** The start of the ids of all sessions that have had this name in this place. */
export const familyOf = ({ ssh, socket_name, socket_path }: Target, name: string): string =>
  digest(ssh, socket_name, socket_path, name);

/** Each life of a session has a file of its own, so a new session never replaces an old one's copy. */
export const idOf = (name: string, { target, server, session_id }: Origin): string =>
  `${familyOf(target, name)}-${digest(server, session_id)}`;

/** The copy from before a session began to lose panes. */
export const earlierId = (id: string): string => id + EARLIER;
export const isEarlier = ({ id }: Copy): boolean => id.endsWith(EARLIER);

/** As `tmux new` makes it. */
export function isBare({ windows }: SavedSession): boolean {
  const leaves = windows.flatMap(({ layout }) => leafSpecs(layout));
  return leaves.length === 1 && !leaves[0]!.command && windows[0]!.automatic_name === true;
}

/** The folder of copies. */
export class SavedSessions {
  /** By file: why it could not be read. */
  readonly problems = new Map<string, string>();

  constructor(private readonly folder: string) {}

  /** The newest first. */
  list(family = ''): Copy[] {
    const copies = this.files().flatMap((file) =>
      file.startsWith(family) && file.endsWith('.json') ? (this.get(file.slice(0, -'.json'.length)) ?? []) : [],
    );
    return copies.sort((a, b) => b.origin.saved_at.localeCompare(a.origin.saved_at));
  }

  get(id: string): Copy | undefined {
    if (!/^[\w-]+$/.test(id) || !existsSync(this.pathOf(id))) return undefined;
    try {
      const { session } = readSessionFile(this.pathOf(id));
      if (!session.origin) throw new Error(`${id}.json does not say where its session was`);
      this.problems.delete(id);
      return { ...session, origin: session.origin, id };
    } catch (error) {
      this.problems.set(id, errorMessage(error));
      return undefined;
    }
  }

  save({ id, ...session }: Copy): void {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const isNew = !existsSync(this.pathOf(id));
    writeSessionFile(this.pathOf(id), session);
    if (isNew) this.prune(id);
  }

  mark(id: string, state: Origin['state']): void {
    const copy = this.get(id);
    if (copy && copy.origin.state !== state) this.save({ ...copy, origin: { ...copy.origin, state } });
  }

  forget(id: string): void {
    if (/^[\w-]+$/.test(id)) for (const one of [id, earlierId(id)]) rmSync(this.pathOf(one), { force: true });
  }

  /** Bare sessions go first, so that no number of them pushes real work out. */
  private prune(kept: string): void {
    const others = this.list(kept.split('-')[0]).filter((copy) => !kept.startsWith(copy.id) && !isEarlier(copy));
    const worth = (copy: Copy): number => Number(!isBare(copy)) * 2 + Number(copy.origin.state !== 'ended');
    for (const { id } of others.sort((a, b) => worth(b) - worth(a)).slice(MOST.generations - 1)) this.forget(id);
    const age = (file: string): number => -statSync(join(this.folder, file)).mtimeMs;
    const files = this.files().sort((a, b) => age(a) - age(b));
    // A draft is what a save left behind when the app was killed.
    for (const file of files.filter((name, rank) => rank >= MOST.copies || name.endsWith('.tmp')))
      rmSync(join(this.folder, file), { force: true });
  }

  private files(): string[] {
    return existsSync(this.folder) ? readdirSync(this.folder) : [];
  }

  private pathOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }
}
