import { signal } from '@preact/signals';
import type { KeyBinding, TmuxKeys } from '../../shared/session';
import { main } from '../bridge';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { holdKeysDuring } from './hold';
import { namesOfSameKey } from './key-names';

export interface ArmedTable {
  session: Session;
  table: string;
  /** After a repeatable key: when it was pressed. Only such keys work without the prefix, and not for long. */
  repeatedAt?: number;
}

/** The key table that the next key is looked up in, if not the root one. */
export const armed = signal<ArmedTable | undefined>(undefined);

function lookUp({ tables }: TmuxKeys, table: string, name: string): [string, KeyBinding] | undefined {
  for (const key of [...namesOfSameKey(name), 'Any']) {
    const binding = tables.get(table)?.get(key);
    if (binding) return [key, binding];
  }
  return undefined;
}

async function runBinding(session: Session, table: string, key: string, repeatedAt: number | undefined): Promise<void> {
  const repeating = repeatedAt === undefined ? undefined : { session, table, repeatedAt };
  armed.value = repeating;
  const next = await main.ask('runBinding', { connection: session.id, table, key });
  const keys = session.keys.value;
  if (next !== undefined) armed.value = next === keys?.rootTable ? undefined : { session, table: next };
  else if (repeating) setTimeout(() => armed.value === repeating && (armed.value = undefined), keys?.repeatMs);
}

function armPrefix(session: Session): void {
  armed.value = { session, table: 'prefix' };
  // The config may have been sourced again. Over ssh, the next key does not wait to find out.
  const refreshing = main.ask('refreshKeys', { connection: session.id });
  (session.link.value.host === null ? holdKeysDuring(refreshing) : refreshing).catch(showError);
}

/** What has first claim on keys without a prefix: nothing, copy mode, or something that takes them all. */
export type Claim = 'none' | 'copy-mode' | 'all';

function tablesWithoutPrefix(keys: TmuxKeys, name: string, claim: Claim): string[] {
  if (claim !== 'copy-mode') return claim === 'none' ? [keys.rootTable] : [];
  const table = copyTableName(keys);
  const binding = lookUp(keys, table, name)?.[1];
  if (!binding) return [keys.rootTable];
  // Copy mode carries out its own actions and prompts, without a round trip.
  return binding.copyActions || /^command-prompt .*send(-keys)? -\w*[XN]/.test(binding.command) ? [] : [table];
}

export function copyTableName({ modeKeys }: TmuxKeys): string {
  return modeKeys === 'vi' ? 'copy-mode-vi' : 'copy-mode';
}

/** Looks a key up as tmux would, and returns whether it was taken. */
export function takeTmuxKey(session: Session, name: string, pressedAt: number, claim: Claim): boolean {
  const keys = session.keys.value;
  let state = armed.value?.session === session ? armed.value : undefined;
  armed.value = undefined;
  if (!keys || session.link.value.state !== 'attached') return false;
  if (state?.repeatedAt !== undefined) {
    const mayRepeat = pressedAt - state.repeatedAt <= keys.repeatMs && lookUp(keys, state.table, name)?.[1].repeat;
    if (!mayRepeat) state = undefined;
  }
  if (state?.table !== 'prefix' && namesOfSameKey(name).some((key) => keys.prefixes.includes(key))) {
    armPrefix(session);
    return true;
  }

  for (const table of [...(state ? [state.table] : []), ...tablesWithoutPrefix(keys, name, claim)]) {
    const [key, binding] = lookUp(keys, table, name) ?? [];
    if (key === undefined) continue;
    holdKeysDuring(runBinding(session, table, key, binding?.repeat ? pressedAt : undefined)).catch(showError);
    return true;
  }
  // tmux swallows an unbound key after the prefix.
  return state !== undefined;
}
