import type { Side } from '../../shared/model/operations';
import { pickAndRun } from '../state/overlay';
import type { Session } from '../state/sessions';
import { closePane, mayMovePane } from './closing';
import { currentSession, currentWindow, perform, type Handlers } from './context';

const RESIZE_CELLS = { left: 4, right: 4, up: 2, down: 2 };

const active = (): { pane: number } => ({ pane: currentWindow().active_pane });
const focus = (side: Side) => (): unknown => perform({ kind: 'selectNeighbor', ...active(), side });
const resize = (side: Side) => (): unknown =>
  perform({ kind: 'moveDivider', ...active(), side, cells: RESIZE_CELLS[side] });

export async function movePane(session: Session, pane: number, beside: number, side: Side): Promise<void> {
  if (await mayMovePane(session, pane)) await perform({ kind: 'movePane', pane, beside, side }, session);
}

function moveToTab(): Promise<void> {
  const session = currentSession();
  const { id: here, active_pane: pane } = currentWindow();
  const others = session.allWindows.value.filter(({ id }) => id !== here);
  return pickAndRun('Move the pane to', [
    ...others.map((window) => ({
      label: `${window.index} ${session.titleOf(window)}`,
      run: () => movePane(session, pane, window.active_pane, 'right'),
    })),
    { label: 'A new tab', run: () => perform({ kind: 'breakOut', pane }) },
  ]);
}

export const PANE_COMMANDS: Handlers<'pane'> = {
  'pane.splitRight': () => perform({ kind: 'split', ...active(), side: 'right' }),
  'pane.splitDown': () => perform({ kind: 'split', ...active(), side: 'down' }),
  'pane.zoom': () => perform({ kind: 'zoom', ...active() }),
  'pane.close': () => closePane(currentSession(), currentSession().activePane.value?.id),
  'pane.focusLeft': focus('left'),
  'pane.focusRight': focus('right'),
  'pane.focusUp': focus('up'),
  'pane.focusDown': focus('down'),
  'pane.resizeLeft': resize('left'),
  'pane.resizeRight': resize('right'),
  'pane.resizeUp': resize('up'),
  'pane.resizeDown': resize('down'),
  'pane.swapPrevious': () => perform({ kind: 'swapPane', ...active(), with: 'previous' }),
  'pane.swapNext': () => perform({ kind: 'swapPane', ...active(), with: 'next' }),
  'pane.evenOut': () => perform({ kind: 'evenOut', ...active() }),
  'pane.breakOut': () => perform({ kind: 'breakOut', ...active() }),
  'pane.moveToTab': moveToTab,
  'pane.broadcast': () => perform({ kind: 'broadcast', ...active() }),
  'pane.respawn': () => perform({ kind: 'respawn', ...active() }),
};
