import type { SessionEvents } from '../events';
import type { Attachment } from './attachment';

const RECENT_MS = { command: 1500, typing: 1500, paneClosed: 30_000 };

/**
 * tmux does not say why a session has ended. It was on purpose if the user has just run a tmux command or left its last
 * shell, or if it went in one piece from a server that lives on.
 * @param ending Undefined unless the session ended before our eyes.
 */
export function whyGone(
  { lastAt, viewer }: Attachment,
  ending: { serverLives: boolean } | undefined,
): SessionEvents['sessionGone'] {
  const isRecent = (what: keyof typeof RECENT_MS): boolean => performance.now() - lastAt[what] < RECENT_MS[what];
  const wasLosingPanes = isRecent('paneClosed');
  const leftLastShell = isRecent('typing') && viewer.listing?.details.panes.length === 1;
  const isOnPurpose = !!ending && (isRecent('command') || leftLastShell || (ending.serverLives && !wasLosingPanes));
  return { isOnPurpose, wasLosingPanes };
}
