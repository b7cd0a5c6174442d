import { encodeUtf8 } from '../../shared/text/text';
import { main } from '../bridge';
import type { PaneTerminal } from './pane-terminal';
import { activeTerminal } from './pool';

function wantsFocusReports({ session, address, xterm, isSampled }: PaneTerminal): boolean {
  const pane = session.panes.value.get(address.pane);
  if (!pane || !session.isLive || !session.keys.value?.focusEvents) return false;
  // A broadcast would type the report into programs that never asked for it.
  const isOwnInput = !pane.mode && !session.details.value?.broadcasting.includes(pane.window);
  return isOwnInput && xterm.modes.sendFocusMode && !isSampled;
}

function report(sequence: string): void {
  const terminal = activeTerminal();
  if (terminal && wantsFocusReports(terminal)) main.tell('input', { ...terminal.address, bytes: encodeUtf8(sequence) });
}

/** tmux reports moves between its panes, but takes a control client for always focused. Editors save and reload on this. */
export function reportWindowFocus(): void {
  window.addEventListener('blur', () => report('\x1b[O'));
  window.addEventListener('focus', () => report('\x1b[I'));
}
