import type { Target } from '../../shared/model/target';
import { sameTarget, type Registry } from '../sessions/registry';
import type { Restorer } from '../sessions/restore/restorer';
import type { SavedState, SavedWindow, State } from '../storage/saved-state';
import type { AppWindow } from './app-window';
import type { Windows } from './windows';

const MAX_RECENT = 12;

/** Notes what is open and where, for the next start. */
export function remember(state: SavedState, registry: Registry, windows: Windows): void {
  const { openings } = registry;
  const ids = [...openings.keys()];
  const save = (window: AppWindow): SavedWindow => ({
    bounds: window.bounds,
    shows: windows.placement
      .shownIn(window.id)
      .filter(({ connection }) => openings.has(connection))
      .map(({ connection, tabs }) => {
        const view = registry.get(connection)?.view;
        // A host that is out of reach has listed no tabs yet.
        const earlier = windows.placement.expected(connection).find((place) => place.window === window.id);
        const listed = view?.windows.filter(({ id }) => tabs.includes(id)).map(({ id, index }) => ({ id, index }));
        return {
          connection: ids.indexOf(connection),
          server: view?.identity?.server ?? earlier?.server,
          tabs: listed ?? earlier?.tabs ?? [],
        };
      }),
  });
  const open = [...openings.values()].flatMap((opening) => (opening.kind === 'tmux' ? [opening.target] : [])).reverse();
  const isClosed = (target: Target): boolean => !open.some((other) => sameTarget(other, target));
  state.update({
    connections: [...openings.values()],
    recent: [...open, ...state.value.recent.filter(isClosed)].slice(0, MAX_RECENT),
    window: windows.all[0]?.bounds,
    windows: windows.all.length > 1 ? windows.all.map(save) : undefined,
  });
}

/** Opens the windows and connections of the last run. One window exists already. */
export function reopen(
  { connections, windows: saved = [] }: State,
  registry: Registry,
  windows: Windows,
  restorer: Restorer,
  cwd: string,
): void {
  const ids = saved.map(({ bounds }, position) => (position === 0 ? windows.lead : windows.add(bounds)).id);
  windows.whileOpening(() =>
    connections.forEach((opening, position) => {
      const places = saved.flatMap(({ shows }, index) =>
        shows.filter(({ connection }) => connection === position).map((shown) => ({ ...shown, window: ids[index]! })),
      );
      windows.setLead(windows.byId(places[0]?.window));
      const { info } = registry.restore(
        opening,
        cwd,
        opening.kind === 'tmux' && restorer.worthOffering(opening.target) !== undefined,
      );
      if (opening.kind === 'tmux') windows.placement.expect(info.id, places);
    }),
  );
}
