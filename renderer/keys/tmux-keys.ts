import { batch, computed, effect, signal } from '@preact/signals';
import type { KeyBinding, TmuxKeys } from '../../shared/model/session';
import { main } from '../bridge';
import { CopyTool, enterCopyMode } from '../copy-mode/copy-tool';
import { copyTableName } from '../copy-mode/keymaps';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { nameWithoutExtendedKeys } from './chord-bytes';
import { holdKeysDuring } from './hold';
import { namesOfSameKey } from './key-names';

export interface ArmedTable {
  session: Session;
  table: string;
  /** When the prefix was pressed, if that led here. */
  prefixAt?: number;
  /** After a repeatable key. Only such keys work without the prefix, and not for long. */
  repeat?: Repeat;
}

interface Repeat {
  key: string;
  pressedAt: number;
  lastsMs: number;
}

/** The key table that the next key is looked up in, if not the root one. */
export const armed = signal<ArmedTable | undefined>(undefined);

function lookUp({ tables, extendedKeys }: TmuxKeys, table: string, name: string): [string, KeyBinding] | undefined {
  const plain = extendedKeys === 'off' ? namesOfSameKey(nameWithoutExtendedKeys(name)) : [];
  for (const key of [...namesOfSameKey(name), ...plain, 'Any']) {
    const binding = tables.get(table)?.get(key);
    if (binding) return [key, binding];
  }
  return undefined;
}

async function runBinding(terminal: PaneTerminal, table: string, key: string, repeat?: Repeat): Promise<void> {
  const { session } = terminal;
  const repeating = repeat && { session, table, repeat };
  armed.value = repeating;
  // tmux must have heard of the table before the binding chooses another.
  await Promise.resolve();
  try {
    await main.ask('runBinding', { connection: session.id, table, key });
  } finally {
    if (repeating) setTimeout(() => armed.value === repeating && (armed.value = undefined), repeat.lastsMs);
  }
  const tool = terminal.tool.peek();
  if (tool instanceof CopyTool) await tool.catchUp();
}

/** A binding or a script has run `switch-client -T`. A switch of session leads to the root table, but ends no repeat. */
export function armTable(session: Session, table: string): void {
  if (table !== session.keys.value?.rootTable) armed.value = { session, table };
  else if (armed.value?.session === session && !armed.value.repeat) armed.value = undefined;
}

/** Keeps tmux's client in the table that is armed here, so that formats and scripts see it. */
export function reportKeyTable(): void {
  const [session, table] = [computed(() => armed.value?.session), computed(() => armed.value?.table)];
  let last: Session | undefined;
  effect(() => {
    const root = last?.keys.peek()?.rootTable;
    if (last && root && last !== session.value) main.tell('keyTable', { connection: last.id, table: root });
    last = session.value;
    if (last && table.value) main.tell('keyTable', { connection: last.id, table: table.value });
  });
}

function armPrefix(session: Session, prefixAt: number): void {
  armed.value = { session, table: 'prefix', prefixAt };
  // The config may have been sourced again. Over ssh, the next key does not wait to find out.
  const refreshing = main.ask('refreshKeys', { connection: session.id });
  (session.info.value.host === null ? holdKeysDuring(refreshing) : refreshing).catch(showError);
}

/** What has first claim on keys without a prefix: nothing, copy mode, or something that takes them all. */
export type Claim = 'none' | 'copy-mode' | 'all';

function tablesWithoutPrefix(keys: TmuxKeys, name: string, claim: Claim): string[] {
  if (claim !== 'copy-mode') return claim === 'none' ? [keys.rootTable] : [];
  const table = copyTableName(keys);
  const binding = lookUp(keys, table, name)?.[1];
  if (!binding) return [keys.rootTable];
  // Copy mode carries out its own actions and prompts, without a round trip.
  return binding.copy ? [] : [table];
}

function hasLapsed({ table, prefixAt, repeat }: ArmedTable, keys: TmuxKeys, name: string, pressedAt: number): boolean {
  if (repeat) return pressedAt - repeat.pressedAt > repeat.lastsMs || !lookUp(keys, table, name)?.[1].repeat;
  return prefixAt !== undefined && keys.prefixTimeoutMs > 0 && pressedAt - prefixAt > keys.prefixTimeoutMs;
}

/** Looks a key up as tmux would, and returns whether it was taken. */
export function takeTmuxKey(terminal: PaneTerminal, name: string, pressedAt: number, claim: Claim): boolean {
  return batch(() => lookUpAndRun(terminal, name, pressedAt, claim));
}

function lookUpAndRun(terminal: PaneTerminal, name: string, pressedAt: number, claim: Claim): boolean {
  const { session } = terminal;
  const keys = session.keys.value;
  let state = armed.value?.session === session ? armed.value : undefined;
  armed.value = undefined;
  if (!keys || session.info.value.state !== 'attached') return false;
  if (state && hasLapsed(state, keys, name, pressedAt)) state = undefined;
  if (state?.table !== 'prefix' && namesOfSameKey(name).some((key) => keys.prefixes.includes(key))) {
    armPrefix(session, pressedAt);
    return true;
  }

  // From an armed table, tmux falls back to the root one even in copy mode.
  const others = tablesWithoutPrefix(keys, name, state && claim === 'copy-mode' ? 'none' : claim);
  for (const table of [...(state ? [state.table] : []), ...others]) {
    const [key, binding] = lookUp(keys, table, name) ?? [];
    if (key === undefined) continue;
    // Entering copy mode needs no word from tmux.
    const entering = claim === 'none' && !binding?.repeat && /^copy-mode( -[eu]+)?$/.exec(binding?.command ?? '');
    const lastsMs = (state?.repeat?.key !== key && keys.initialRepeatMs) || keys.repeatMs;
    const repeat = binding?.repeat && keys.repeatMs > 0 ? { key, pressedAt, lastsMs } : undefined;
    if (entering && !session.activePane.value?.mode) enterCopyMode(terminal, entering[0].split(' ').slice(1));
    else holdKeysDuring(runBinding(terminal, table, key, repeat)).catch(showError);
    return true;
  }
  // tmux swallows an unbound key after the prefix.
  return state !== undefined;
}
