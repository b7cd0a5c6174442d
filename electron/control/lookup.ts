import type { WindowState } from '../../shared/model/actions';
import type { SessionView } from '../../shared/model/session';
import type { Backend } from '../sessions/backend';
import type { Registry } from '../sessions/registry';
import { TmuxBackend } from '../sessions/tmux/tmux-backend';
import { ErrorCode, RpcError } from './errors';

function theOnly<Item>(
  matches: Item[],
  field: 'connection' | 'window',
  wanted: unknown,
  describe: (item: Item) => object,
): Item {
  if (matches.length === 1) return matches[0]!;
  const name = JSON.stringify(wanted);
  if (matches.length === 0) {
    const code = field === 'window' ? ErrorCode.UnknownWindow : ErrorCode.UnknownConnection;
    throw new RpcError(code, wanted === undefined ? `There is no ${field}` : `Unknown ${field}: ${name}`, { field });
  }
  const candidates = matches.map(describe);
  throw new RpcError(ErrorCode.Ambiguous, `${field} ${name} fits more than one: ${JSON.stringify(candidates)}`, {
    field,
    candidates,
  });
}

/** By id or by the name of its session; the focused one if neither is given. */
export function findConnection(registry: Registry, wanted: number | string | undefined): Backend {
  const matches = registry.shown.filter((connection) => {
    return wanted === undefined
      ? connection === registry.focused
      : [connection.info.id, connection.info.name].includes(wanted);
  });
  return theOnly(matches, 'connection', wanted, ({ info }) => ({
    id: info.id,
    host: info.host,
    session_name: info.name,
  }));
}

/** By id or by name; the active one if neither is given. */
export function findWindow(
  { windows, details }: SessionView,
  wanted: number | string = details.activeWindow,
): WindowState {
  const matches = windows.filter((window) => window.id === wanted || window.name === wanted);
  return theOnly(matches, 'window', wanted, ({ id, index, name }) => ({ id, index, name }));
}

export function asTmux(connection: Backend): TmuxBackend {
  if (connection instanceof TmuxBackend) return connection;
  throw new RpcError(ErrorCode.NotAttached, `Connection ${connection.info.id} is a plain shell, not a tmux session`);
}

export function hasPane(connection: Backend, pane: number): boolean {
  return connection.view?.details.panes.some(({ id }) => id === pane) ?? false;
}

export function unknownPane(pane: number, field = 'pane'): RpcError {
  return new RpcError(ErrorCode.UnknownPane, `Unknown pane: ${pane}`, { field });
}
