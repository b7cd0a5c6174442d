import { count } from '../../shared/text/text';
import { main } from '../bridge';
import { closePane, closeTab } from '../commands/closing';
import { perform } from '../commands/context';
import { confirm, showDialog } from '../state/overlay';
import { sessionById, type Session } from '../state/sessions';
import type { SidebarRow } from './rows';

function backendOf({ server, place }: SidebarRow): Session {
  const session = sessionById(place?.connection ?? server.via);
  if (!session) throw new Error('That connection is closed');
  return session;
}

export const canRename = ({ kind, server }: SidebarRow): boolean =>
  !server.isShell && (kind === 'session' || kind === 'tab');

export function renameRow(row: SidebarRow, name: string): Promise<unknown> {
  const { session, window } = row.place!;
  return perform(
    window === undefined ? { kind: 'renameSession', session, name } : { kind: 'renameTab', window, name },
    backendOf(row),
  );
}

/** A session on a host, a tab in a session, or a pane beside a pane. */
export async function addToRow(row: SidebarRow): Promise<unknown> {
  const { place, server } = row;
  const session = backendOf(row);
  if (place?.pane !== undefined) return perform({ kind: 'split', pane: place.pane, side: 'right' }, session);
  if (place || server.isShell) return perform({ kind: 'newTab', session: place?.session }, session);
  const name = await showDialog({
    kind: 'prompt',
    title: `Name of the new session on ${server.host ?? 'this computer'}`,
  });
  return name !== null && main.ask('newSession', { connection: session.id, name });
}

export async function closeRow(row: SidebarRow): Promise<unknown> {
  const { place, panes, label, kind, server } = row;
  const session = backendOf(row);
  if (!place) return undefined;
  const { window, pane, connection } = place;
  if (connection !== null && window !== undefined)
    return pane === undefined ? closeTab(session, window, row.index) : closePane(session, pane);
  const holders = server.sessions
    .filter(({ windows }) => windows.some(({ id }) => id === window))
    .map(({ name }) => `“${name}”`);
  const title = `Close the ${kind} “${label}”${holders.length > 0 ? ` in ${holders.join(' and ')}` : ''}? This ends every program in its ${count(panes.length, 'pane')}.`;
  if (!(await confirm(title, 'Close'))) return undefined;
  if (pane !== undefined) return perform({ kind: 'closePane', pane }, session);
  return perform(
    window === undefined
      ? { kind: 'killSession', session: place.session }
      : { kind: 'closeTab', window, onlyUnlink: false },
    session,
  );
}
