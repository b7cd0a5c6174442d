import type { PrintedBinding } from '../key-tables';
import { differs } from '../../model/changes';
import type { CommandQueue } from '../../protocol/queue';
import type { Command } from '../../protocol/quote';
import type { Viewer } from '../../viewer';
import { DRAWN_COMMANDS, parseAliases, parseHooks, splitAlias, type Entry } from './entries';
import { CONSTANTS, setting, setVariable, stampingTime, UNDO_IF_LAST, unsetting, valueOf } from './gate';
import { planAdditions, setEntry, unsetEntry } from './plan';

export interface ServerEntries {
  aliases: Entry[];
  hooks: Entry[];
}

const STAMP_MS = 1000;

/** Keeps what Mullion adds to a server in place while it is wanted. The server itself removes it after the last detach. */
export class Additions {
  entries: ServerEntries = { aliases: [], hooks: [] };
  private readonly queue: CommandQueue;
  private readonly sessions = new Set<number>();
  private plannedFor: unknown;
  private stampedAt = -Infinity;

  constructor(
    private readonly viewer: Pick<Viewer, 'queue' | 'listing'>,
    readonly isWanted: () => boolean,
  ) {
    this.queue = viewer.queue;
  }

  /** Reads the server's aliases and hooks, and adds or removes what is due. */
  async sync(): Promise<void> {
    if (!this.viewer.listing) return;
    const { id: session, version, identity } = this.viewer.listing;
    const name = identity.clientName;
    if (this.isWanted()) this.queue.submit([unsetting('stale')]);
    const scopes = [['-g'], ['-gw'], ...[...this.sessions.add(session)].map((id) => ['-t', `$${id}`])];
    const [aliases, [listed = ''], controlClients, ...hooks] = await Promise.all([
      this.queue.run([['show-options', '-s', 'command-alias']]),
      this.queue.run([['display-message', '-p', valueOf('clients')]]),
      this.queue.run([['list-clients', '-F', '#{?client_control_mode,#{client_name},}']]),
      // A session may have ended.
      ...scopes.map((scope) => this.queue.run([['show-hooks', ...scope]]).catch(() => [])),
    ]);
    this.entries = {
      aliases: parseAliases(aliases),
      hooks: hooks.flatMap((lines, index) => parseHooks(lines, scopes[index]!)),
    };
    const others = listed
      .split('|')
      .filter((other) => other !== name && other !== '' && controlClients.includes(other));
    if (!this.isWanted()) return this.withdraw(listed, others);

    const clients = [...others, name].sort().join('|');
    if (clients === listed && !differs(this.plannedFor, this.entries)) return;
    this.plannedFor = this.entries;
    const { changes, undo } = planAdditions(this.entries.aliases, this.entries.hooks, version);
    const constants = Object.entries(CONSTANTS).map((pair) => setVariable(...pair));
    const joining = clients === listed ? [] : [...constants, setting('clients', clients)];
    const added = this.queue.run([...joining, setting('undo', undo), ...changes], 'nested');
    if (!listed.split('|').includes(name)) this.typed(true);
    await added;
  }

  /** Makes this the Mullion that scripts address. A key that may start one always counts, others now and then. */
  typed(mayStartScript: boolean): void {
    if (!this.isWanted() || (!mayStartScript && performance.now() - this.stampedAt < STAMP_MS)) return;
    this.stampedAt = performance.now();
    this.queue.submit([setting('typist', this.viewer.listing?.identity.clientName ?? ''), stampingTime()]);
  }

  /** Defines bindings again without the gate, which they would keep for good. */
  async ungate(bindings: PrintedBinding[]): Promise<void> {
    const tables = [...new Set(bindings.map(({ table }) => table))];
    const listings = await Promise.all(
      tables.map((table) => this.queue.run([['list-keys', '-aN', '-P', '', '-T', table]])),
    );
    const gating = this.entries.aliases.filter((alias) => DRAWN_COMMANDS.includes(splitAlias(alias)[0]));
    const rebinding = bindings.map(({ table, key, printedKey, repeat, command }): Command => {
      const described = listings[tables.indexOf(table)]!.map((line) => /^\s*(\S+)\s+(.*)$/.exec(line) ?? []);
      // A key without a note is listed with its command.
      const note = described.find(
        ([, listedKey, text]) => listedKey === printedKey && !text?.includes('MULLION_'),
      )?.[2];
      return ['bind-key', ...(repeat ? ['-r'] : []), ...(note ? ['-N', note] : []), '-T', table, '--', key, command];
    });
    // One line, so that no script runs while the aliases are away.
    const restoring = gating.map((alias) => setEntry(alias, alias.value));
    await this.queue.run([...gating.map(unsetEntry), ...rebinding, ...restoring]);
  }

  private async withdraw(listed: string, others: string[]): Promise<void> {
    if (listed === others.join('|')) return;
    this.plannedFor = undefined;
    const leaving = [setting('clients', others.join('|')), setting('typist', others[0] ?? '')];
    await this.queue.run([...leaving, ['if-shell', '-F', '1', UNDO_IF_LAST]], 'nested');
  }
}
