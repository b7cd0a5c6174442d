import { encodeUtf8 } from '../../shared/text/text';
import { main } from '../bridge';
import type { Session } from '../state/sessions';

/** Keys wait from now on, and not only once the main process has said that a stand-in is coming. */
export function expectStandIn(session: Session): void {
  if (!session.standIn.peek()) session.standIn.value = { shows: 'panes', takesKeys: false };
}

/** Starts a stand-in if there is none. `isButtonDown` is for the mouse, and keeps it there until the gesture ends. */
export function sendToStandIn(session: Session, data: string, isButtonDown?: boolean): void {
  if (!session.isLive) return;
  expectStandIn(session);
  main.tell('standInInput', { connection: session.id, bytes: encodeUtf8(data), isButtonDown });
}
