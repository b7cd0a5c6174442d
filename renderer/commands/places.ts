import type { Entry } from '../state/overlay';
import { sessions, type Session } from '../state/sessions';
import { revealPane, selectTab } from './context';
import { sessionEntries } from './session';

/** A slow or silent server must not keep the palette from opening. */
const SESSIONS_PATIENCE_MS = 400;

function placesIn(session: Session): Entry[] {
  return session.windows.value.flatMap((window): Entry[] => {
    const name = session.isShell ? session.label : `${session.label} › ${window.index} ${session.titleOf(window)}`;
    const panes = session.panesOf(window.id);
    const paneEntries = panes.map(({ id, index, title, command }) => ({
      label: `${name} › ${[index, title || command].join(' ')}`,
      detail: 'pane',
      run: () => revealPane({ connection: session.id, pane: id }),
    }));
    return [
      { label: name, detail: 'tab', run: () => selectTab(session, window.id) },
      ...(panes.length > 1 ? paneEntries : []),
    ];
  });
}

/** Every tab, pane and session of every connection. */
export async function allPlaces(): Promise<Entry[]> {
  const late = new Promise<Entry[]>((resolve) => setTimeout(resolve, SESSIONS_PATIENCE_MS, []));
  const attached = sessions.value.filter(({ link }) => link.value.state === 'attached');
  const others = await Promise.all(
    attached.map((session) => Promise.race([sessionEntries(session).catch(() => []), late])),
  );
  return [...sessions.value.flatMap(placesIn), ...others.flat()];
}
