import { setTimeout as delay } from 'node:timers/promises';
import type { Backend } from '../../sessions/backend';
import { TmuxBackend } from '../../sessions/tmux/tmux-backend';
import { hasPane } from '../lookup';

const CONNECT_PATIENCE_MS = 15_000;
const POLL_MS = 10;

/** A script is often ahead of the app: it calls right after `connect`, or names a pane that tmux has only just made. */
export async function catchUp(connection: Backend, panes: number[]): Promise<void> {
  const deadline = performance.now() + CONNECT_PATIENCE_MS;
  const isConnectingUnaided = (): boolean => connection.info.state === 'connecting' && !connection.info.question;
  while (isConnectingUnaided() && performance.now() < deadline) await delay(POLL_MS);

  const isAttached = connection instanceof TmuxBackend && connection.info.state === 'attached';
  if (!isAttached || panes.every((pane) => hasPane(connection, pane))) return;
  try {
    await connection.listing();
  } catch {
    // The link has ended meanwhile, which the call itself reports.
  }
}
