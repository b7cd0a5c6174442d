import { main } from '../bridge';
import { sendToStandIn } from '../stand-in/input';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { holdKeysDuring } from './hold';
import { keyBytes } from './key-bytes';

const RUNS_SCRIPT = /\b(run-shell|if-shell|source-file)\b/;
let followsPrefix = false;

export function isBoundInRoot({ keys }: Session, name: string): boolean {
  return keys.value?.tables.get(keys.value.rootTable)?.has(name) ?? false;
}

/** After a key that may start a script, later keys wait here. In tmux's queue they would miss a popup that it opens. */
export function pressInStandIn(session: Session, name: string): void {
  const keys = session.keys.value;
  const binding = keys?.tables.get(followsPrefix ? 'prefix' : keys.rootTable)?.get(name);
  followsPrefix = !followsPrefix && keys?.prefixes.includes(name) === true;
  sendToStandIn(session, keyBytes(name));
  if (!RUNS_SCRIPT.test(binding?.command ?? '')) return;
  holdKeysDuring(main.ask('standInSettled', { connection: session.id }), session, true).catch(showError);
}
