import type { SessionEvents } from '../events';
import type { Attachment } from './attachment';

const RECENT_MS = { userAction: 3000, paneClosed: 30_000 };

/**
 * tmux does not say why a session has ended. It was on purpose if the user has just acted in it, or if it went in one
 * piece while its server was not being shut down, as after `kill-session`.
 * @param reason tmux's own, if the session ended before our eyes.
 */
export function whyGone({ lastAt }: Attachment, reason: string | undefined): SessionEvents['sessionGone'] {
  const isRecent = (what: keyof typeof RECENT_MS): boolean => performance.now() - lastAt[what] < RECENT_MS[what];
  const wasLosingPanes = isRecent('paneClosed') && lastAt.paneClosed - lastAt.userAction > RECENT_MS.userAction;
  return {
    isOnPurpose: reason !== undefined && !/server/.test(reason) && (isRecent('userAction') || !wasLosingPanes),
    wasLosingPanes,
  };
}
