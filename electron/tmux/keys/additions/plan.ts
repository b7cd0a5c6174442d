import { versionAtLeast } from '../../../../shared/text/tmux-text';
import { commandLine, type Command } from '../../protocol/quote';
import {
  DRAWN_COMMANDS,
  draws,
  holdsGate,
  isOwn,
  OWN_INDEX,
  slotOf,
  splitAlias,
  unwrapHook,
  wrapHook,
  type Entry,
} from './entries';
import { CONSTANTS, GATE, MESSAGE_HOOK, OWN_HOOKS, VARIABLES } from './gate';

export interface AdditionsPlan {
  /** What the server still lacks. */
  changes: Command[];
  /** Removes all additions, those of earlier plans and other Mullions too. */
  undo: string;
}

/** The hooks that the stand-in, its window or a probe would set off. */
const HUSHED = /^(client-|command-error$|after-new-window$|window-(un)?linked$)/;

const setter = ({ option }: Entry): string => (option === 'command-alias' ? 'set-option' : 'set-hook');

export const setEntry = (entry: Entry, value: string): Command => [setter(entry), ...entry.scope, slotOf(entry), value];
export const unsetEntry = (entry: Entry): Command => [setter(entry), '-u', ...entry.scope, slotOf(entry)];

/** The user may have set it anew since, and then it is theirs to keep. */
function restoreEntry(entry: Entry, original: string): Command {
  const session = entry.scope[0] === '-t' ? entry.scope : [];
  const isStillOurs = `#{m:*MULLION_*,#{${slotOf(entry)}}}`;
  return ['if-shell', '-F', ...session, isStillOurs, commandLine([setEntry(entry, original)])];
}

/** Works out what to add to a server that has these aliases and hooks, and how to take it away again. */
export function planAdditions(aliases: Entry[], hooks: Entry[], version: string): AdditionsPlan {
  const [changes, removals, restorations]: [Command[], Command[], Command[]] = [[], [], []];
  const add = (entry: Entry, existing: Entry[]): void => {
    const occupant = existing.find((other) => slotOf(other) === slotOf(entry) && other.scope[0] !== '-t');
    if (!occupant) changes.push(setEntry(entry, entry.value));
    if (!occupant || isOwn(occupant)) removals.push(unsetEntry(entry));
  };

  const ownHooks = { ...OWN_HOOKS, ...(versionAtLeast(version, 3, 4) ? {} : MESSAGE_HOOK) };
  for (const [option, value] of Object.entries(ownHooks))
    add({ scope: ['-g'], option, index: OWN_INDEX, value }, hooks);
  // Only the first alias of a name applies, so one of the user's still wins.
  DRAWN_COMMANDS.forEach((name, rank) => {
    const value = `${name}=${GATE} ; ${name}`;
    add({ scope: ['-s'], option: 'command-alias', index: OWN_INDEX + rank, value }, aliases);
  });

  // No alias applies inside another, so the user's own need the gate too.
  for (const alias of aliases.filter((entry) => !isOwn(entry))) {
    const [name, commands] = splitAlias(alias);
    if (!draws(commands)) continue;
    if (!holdsGate(alias.value)) changes.push(setEntry(alias, `${name}=${GATE} ; ${commands}`));
    restorations.push(restoreEntry(alias, `${name}=${commands}`));
  }
  for (const hook of hooks.filter((entry) => !isOwn(entry))) {
    const commands = unwrapHook(hook);
    if (!HUSHED.test(hook.option) && !draws(commands)) continue;
    if (!hook.value.includes('MULLION_HUSH')) changes.push(setEntry(hook, wrapHook(commands)));
    restorations.push(restoreEntry(hook, commands));
  }

  const variables = [...Object.keys(CONSTANTS), ...Object.values(VARIABLES)];
  const forgetting = variables.map((name) => ['set-environment', '-ghu', name]);
  // Our aliases go first, or the hooks would be put back with the gate in them.
  return { changes, undo: commandLine([...removals, ...forgetting, ...restorations]) };
}
