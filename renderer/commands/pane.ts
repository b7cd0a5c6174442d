import { pickAndRun } from '../state/overlay';
import { closePane, mayMovePane } from './closing';
import { currentSession, currentWindow, tmux, type Handlers } from './context';

const RESIZE_STEP = { columns: '4', rows: '2' };

/** Runs a tmux command on the active pane. */
const onPane =
  (command: string, ...flags: string[]) =>
  (): Promise<unknown> =>
    tmux(command, '-t', `%${currentWindow().active_pane}`, ...flags);

function moveToTab(): Promise<void> {
  const session = currentSession();
  const { id: here, active_pane: pane } = currentWindow();
  const others = session.windows.value.filter(({ id }) => id !== here);
  return pickAndRun('Move the pane to', [
    ...others.map((window) => ({
      label: `${window.index} ${session.titleOf(window)}`,
      run: async () =>
        (await mayMovePane(session, pane)) && tmux('join-pane', '-h', '-s', `%${pane}`, '-t', `@${window.id}`),
    })),
    { label: 'A new tab', run: () => tmux('break-pane', '-s', `%${pane}`) },
  ]);
}

export const PANE_COMMANDS: Handlers<'pane'> = {
  'pane.splitRight': onPane('split-window', '-h', '-c', '#{pane_current_path}'),
  'pane.splitDown': onPane('split-window', '-v', '-c', '#{pane_current_path}'),
  'pane.zoom': onPane('resize-pane', '-Z'),
  'pane.close': () => closePane(currentSession(), currentSession().activePane.value?.id),
  'pane.focusLeft': onPane('select-pane', '-L'),
  'pane.focusRight': onPane('select-pane', '-R'),
  'pane.focusUp': onPane('select-pane', '-U'),
  'pane.focusDown': onPane('select-pane', '-D'),
  'pane.resizeLeft': onPane('resize-pane', '-L', RESIZE_STEP.columns),
  'pane.resizeRight': onPane('resize-pane', '-R', RESIZE_STEP.columns),
  'pane.resizeUp': onPane('resize-pane', '-U', RESIZE_STEP.rows),
  'pane.resizeDown': onPane('resize-pane', '-D', RESIZE_STEP.rows),
  'pane.swapPrevious': onPane('swap-pane', '-U'),
  'pane.swapNext': onPane('swap-pane', '-D'),
  'pane.evenOut': onPane('select-layout', '-E'),
  'pane.breakOut': () => tmux('break-pane', '-s', `%${currentWindow().active_pane}`),
  'pane.moveToTab': moveToTab,
  'pane.broadcast': onPane('set-option', '-w', 'synchronize-panes'),
  'pane.respawn': onPane('respawn-pane'),
};
