import { main } from '../bridge';
import { settings } from '../state/appearance';
import { confirm } from '../state/overlay';
import type { Session } from '../state/sessions';
import { tmuxIn } from './context';

/** Asks first if that would end a program, or the whole session. */
async function mayClose(session: Session, what: string, panes: number[]): Promise<boolean> {
  if (!settings.value.confirmClose) return true;
  const programs = [...new Set(await main.ask('runningPrograms', { connection: session.id, panes }))];
  const endsSession = !session.isShell && panes.length === session.panes.value.size;
  const reasons = [
    programs.length > 0 && `This ends ${programs.join(', ')}.`,
    endsSession && `It is the last one, so the session “${session.link.value.name}” ends with it.`,
  ].filter(Boolean);
  return reasons.length === 0 || confirm(`Close this ${what}? ${reasons.join(' ')}`, 'Close');
}

/** A tmux session keeps running. */
export async function closeConnection(session: Session): Promise<void> {
  if (session.isShell && !(await mayClose(session, 'shell', []))) return;
  await main.ask('close', { connection: session.id });
}

export async function closeTab(session: Session, window: number | undefined): Promise<void> {
  if (session.isShell || window === undefined || session.link.value.state === 'closed') return closeConnection(session);
  const panes = session.panesOf(window).map(({ id }) => id);
  if (await mayClose(session, 'tab', panes)) await tmuxIn(session, 'kill-window', '-t', `@${window}`);
}

export async function closePane(session: Session, pane: number | undefined): Promise<void> {
  if (session.isShell || pane === undefined || session.link.value.state === 'closed') return closeConnection(session);
  if (await mayClose(session, 'pane', [pane])) await tmuxIn(session, 'kill-pane', '-t', `%${pane}`);
}
