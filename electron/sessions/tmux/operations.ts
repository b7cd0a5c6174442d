import type { Operation } from '../../../shared/model/operations';
import type { SessionView } from '../../../shared/model/session';
import { literalFormat } from '../../../shared/text/tmux-text';
import type { Command } from '../../tmux/protocol/quote';

const SIDE_FLAGS = { left: '-L', right: '-R', up: '-U', down: '-D' };
const JOIN_FLAGS = { left: '-hb', right: '-h', up: '-vb', down: '-v' };
const IN_SAME_FOLDER = ['-c', '#{pane_current_path}'];

/** The index matters only for a window that has two tabs. The id is safer, since it survives a renumbering. */
function tabTarget(
  { id: session, windows }: SessionView,
  { window, index }: { window: number; index?: number },
): string {
  const tabs = windows.filter(({ id }) => id === window).length;
  // Given a window alone, tmux would pick any session that has it.
  return tabs > 1 && index !== undefined ? `$${session}:${index}` : `${tabs > 0 ? `$${session}:` : ''}@${window}`;
}

/** The tmux commands that carry out an operation. */
export function commandsFor(operation: Operation, view: SessionView): Command[] {
  const target =
    'pane' in operation
      ? `%${operation.pane}`
      : 'window' in operation
        ? tabTarget(view, operation)
        : `$${('session' in operation ? operation.session : undefined) ?? view.id}:`;
  const on = (name: string, ...args: string[]): Command[] => [[name, '-t', target, ...args]];
  switch (operation.kind) {
    case 'split':
      return on('split-window', JOIN_FLAGS[operation.side], ...IN_SAME_FOLDER);
    case 'selectPane':
      return on('select-pane', '-Z');
    case 'selectNeighbor':
      return on('select-pane', SIDE_FLAGS[operation.side]);
    case 'moveDivider':
      return on('resize-pane', SIDE_FLAGS[operation.side], String(operation.cells));
    case 'sizePane':
      return on('resize-pane', operation.axis === 'width' ? '-x' : '-y', String(operation.cells));
    case 'swapPane':
      return on('swap-pane', operation.with === 'previous' ? '-U' : '-D');
    case 'movePane':
      return [['join-pane', JOIN_FLAGS[operation.side], '-s', target, '-t', `%${operation.beside}`]];
    case 'zoom':
      return on('resize-pane', '-Z');
    case 'evenOut':
      return on('select-layout', '-E');
    case 'breakOut':
      return [['break-pane', '-s', target]];
    case 'broadcast':
      return on('set-option', '-w', 'synchronize-panes');
    case 'respawn':
      return on('respawn-pane');
    case 'leaveMode':
      return on('copy-mode', '-q');
    case 'clearHistory':
      return on('clear-history');
    case 'closePane':
      return on('kill-pane');
    case 'newTab':
      return on('new-window', ...IN_SAME_FOLDER);
    case 'selectTab':
      return on('select-window');
    case 'renameTab':
      return on('rename-window', '--', literalFormat(operation.name));
    case 'reorderTab': {
      const [from, ...way] = operation.indexes.map((index) => `:${index}`);
      const swaps = way.map((to, step) => ['swap-window', '-d', '-s', way[step - 1] ?? from!, '-t', to]);
      return [...swaps, ['select-window', '-t', way.at(-1)!]];
    }
    case 'closeTab':
      return on(operation.onlyUnlink ? 'unlink-window' : 'kill-window');
    case 'switchSession':
      return [['switch-client', '-t', `$${operation.session}`]];
    case 'renameSession':
      return on('rename-session', '--', literalFormat(operation.name));
    case 'killSession':
      return on('kill-session');
    case 'setBuffer':
      return [['set-buffer', '--', operation.text.replaceAll('\0', '')]];
  }
}
