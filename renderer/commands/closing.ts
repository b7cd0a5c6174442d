import { unescapeName } from '../../shared/text/tmux-text';
import { main } from '../bridge';
import { settings } from '../state/appearance';
import { confirm } from '../state/overlay';
import type { Session } from '../state/sessions';
import { tabTarget, tmuxIn } from './context';

interface Sharing {
  /** Whether the window can leave this session and stay in another place. */
  canUnlink: boolean;
  otherSessions: string[];
}

async function sharingOf(session: Session, window: number): Promise<Sharing> {
  const format = `#{?#{==:#{window_id},@${window}},#{window_linked} #{session_name},}`;
  const lines = await main.ask('tmux', { connection: session.id, args: ['list-windows', '-a', '-F', format] });
  const places = lines
    .filter(Boolean)
    .map((line) => ({ isLinked: line[0] === '1', name: unescapeName(line.slice(2)) }));
  const isOurs = ({ name }: { name: string }): boolean => name === session.details.value?.name;
  return {
    canUnlink: places.some((place) => isOurs(place) && place.isLinked),
    otherSessions: [...new Set(places.filter((place) => !isOurs(place)).map(({ name }) => `“${name}”`))],
  };
}

const alsoCloses = ({ otherSessions }: Sharing): string | false =>
  otherSessions.length > 0 && `Its tab also closes in ${otherSessions.join(', ')}.`;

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
  if (session.isShell || window === undefined || session.info.value.state === 'closed') return closeConnection(session);
  const panes = session.panesOf(window).map(({ id }) => id);
  const [sharing, programs] = await Promise.all([sharingOf(session, window), endsPrograms(session, panes)]);
  const last = session.windows.value.length === 1 && endsSession(session);
  if (!(await agrees('Close', 'tab', sharing.canUnlink ? [last] : [programs, last, alsoCloses(sharing)]))) return;
  await tmuxIn(session, sharing.canUnlink ? 'unlink-window' : 'kill-window', '-t', tabTarget(session, window, index));
}

export async function closePane(session: Session, pane: number | undefined): Promise<void> {
  if (session.isShell || pane === undefined || session.info.value.state === 'closed') return closeConnection(session);
  const [programs, elsewhere] = await Promise.all([endsPrograms(session, [pane]), closesElsewhere(session, pane)]);
  const last = session.panes.value.size === 1 && endsSession(session);
  if (await agrees('Close', 'pane', [programs, last, elsewhere])) await tmuxIn(session, 'kill-pane', '-t', `%${pane}`);
}
