import type { TabSharing } from '../../shared/model/operations';
import { main } from '../bridge';
import { settings } from '../state/appearance';
import { confirm } from '../state/overlay';
import type { Session } from '../state/sessions';
import { perform } from './context';

const sharingOf = (session: Session, window: number): Promise<TabSharing> =>
  main.ask('tabSharing', { connection: session.id, window });

const alsoCloses = ({ otherSessions }: TabSharing): string | false =>
  otherSessions.length > 0 && `Its tab also closes in “${otherSessions.join('”, “')}”.`;

const endsSession = (session: Session): string =>
  `It is the last one, so the session “${session.info.value.name}” ends with it.`;

async function endsPrograms(session: Session, panes: number[]): Promise<string | false> {
  const programs = [...new Set(await main.ask('runningPrograms', { connection: session.id, panes }))];
  return programs.length > 0 && `This ends ${programs.join(', ')}.`;
}

/** Asks first if there is any reason to. */
async function agrees(verb: string, what: string, reasons: (string | false)[]): Promise<boolean> {
  const given = settings.value.confirmClose ? reasons.filter(Boolean) : [];
  return given.length === 0 || confirm(`${verb} this ${what}? ${given.join(' ')}`, verb);
}

/** tmux closes a window that has lost its last pane, in every session that has it. */
async function closesElsewhere(session: Session, pane: number): Promise<string | false> {
  const window = session.panes.value.get(pane)?.window;
  return window !== undefined && session.panesOf(window).length === 1 && alsoCloses(await sharingOf(session, window));
}

export async function mayMovePane(session: Session, pane: number): Promise<boolean> {
  return agrees('Move', 'pane', [await closesElsewhere(session, pane)]);
}

/** A tmux session keeps running. */
export async function closeConnection(session: Session): Promise<void> {
  if (session.isShell && !(await agrees('Close', 'shell', [await endsPrograms(session, [])]))) return;
  await main.ask('close', { connection: session.id });
}

/** A window that is linked elsewhere only leaves this place. */
export async function closeTab(session: Session, window: number | undefined, index?: number): Promise<void> {
  if (!session.can('closeTab') || window === undefined || session.info.value.state === 'closed')
    return closeConnection(session);
  const panes = session.panesOf(window).map(({ id }) => id);
  const [sharing, programs] = await Promise.all([sharingOf(session, window), endsPrograms(session, panes)]);
  const last = session.allWindows.value.length === 1 && endsSession(session);
  if (!(await agrees('Close', 'tab', sharing.canUnlink ? [last] : [programs, last, alsoCloses(sharing)]))) return;
  await perform({ kind: 'closeTab', window, index, onlyUnlink: sharing.canUnlink }, session);
}

export async function closePane(session: Session, pane: number | undefined): Promise<void> {
  if (!session.can('closePane') || pane === undefined || session.info.value.state === 'closed')
    return closeConnection(session);
  const [programs, elsewhere] = await Promise.all([endsPrograms(session, [pane]), closesElsewhere(session, pane)]);
  const last = session.panes.value.size === 1 && endsSession(session);
  if (await agrees('Close', 'pane', [programs, last, elsewhere])) await perform({ kind: 'closePane', pane }, session);
}
