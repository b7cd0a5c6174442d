import { computed, type ReadonlySignal } from '@preact/signals';
import type { Entry } from '../state/overlay';
import { openSessions, type Session } from '../state/sessions';
import { revealPane, selectTab } from './context';
import { listSessions } from './session';

function placesIn(session: Session): Entry[] {
  return session.allWindows.value.flatMap((window): Entry[] => {
    const name = session.isShell ? session.label : `${session.label} › ${window.index} ${session.titleOf(window)}`;
    const panes = session.panesOf(window.id);
    const paneEntries = panes.map(({ id, index, title, command }) => ({
      label: `${name} › ${[index, title || command].join(' ')}`,
      detail: 'pane',
      run: () => revealPane({ connection: session.id, pane: id }),
    }));
    return [
      { label: name, detail: 'tab', run: () => selectTab(session, window.id, window.index) },
      ...(panes.length > 1 ? paneEntries : []),
    ];
  });
}

/** Every tab, pane and session of every connection. */
export async function allPlaces(): Promise<ReadonlySignal<Entry[]>> {
  const { entries } = await listSessions();
  const open = openSessions.value.flatMap(placesIn);
  return computed(() => [...open, ...entries.value]);
}
