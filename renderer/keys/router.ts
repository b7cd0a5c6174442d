import type { CommandName } from '../../shared/commands';
import { runCommand } from '../commands/run';
import { CopyTool } from '../copy-mode/copy-tool';
import { keymap } from '../state/appearance';
import { overlay } from '../state/overlay';
import { showError } from '../state/toasts';
import { activeTerminal } from '../terminal/pool';
import { chordBytes, lossyBytes } from './chord-bytes';
import { chordsOf, isEncodedByTmux, tmuxKeyName, typedText, type Stroke } from './key-names';
import { takeTmuxKey } from './tmux-keys';

const WORK_IN_OVERLAYS: CommandName[] = ['edit.copy', 'edit.paste', 'edit.selectAll', 'app.quit'];

/** Whether the focus is in a text field or on a button, which handle their own keys. */
function isInChrome(): boolean {
  const element = document.activeElement;
  return element !== null && element !== document.body && !element.closest('.terminal-host');
}

export function shortcutOf(stroke: Stroke): CommandName | undefined {
  return chordsOf(stroke)
    .map((chord) => keymap.value.get(chord))
    .find(Boolean);
}

export function takeShortcut(stroke: Stroke): boolean {
  const name = shortcutOf(stroke);
  if (!name || (overlay.value && !WORK_IN_OVERLAYS.includes(name))) return false;
  runCommand(name).catch(showError);
  return true;
}

/** The user's tmux keys come first, then the app's, then the pane's. Returns whether the stroke was taken. */
export function route(stroke: Stroke): boolean {
  const terminal = isInChrome() ? undefined : activeTerminal();
  if (!terminal) return takeShortcut(stroke);
  const name = tmuxKeyName(stroke);
  const tool = terminal.tool.value;
  const claim = !tool ? 'none' : tool instanceof CopyTool && tool.mode.prompt === undefined ? 'copy-mode' : 'all';
  if (name !== undefined && !overlay.value && takeTmuxKey(terminal.session, name, stroke.timeStamp, claim)) return true;
  // In a popup most shortcuts do nothing, and Ctrl+Shift+D must not become Ctrl+D there.
  if (takeShortcut(stroke) || shortcutOf(stroke)) return true;
  if (name === undefined) return false;

  const [bytes, lossy] = [chordBytes(name), lossyBytes(name)];
  const isInTmux = !terminal.session.isShell;
  if (tool) tool.press(name);
  else if (isInTmux && (isEncodedByTmux(stroke) || lossy !== undefined)) terminal.pressNamedKey(name, lossy);
  else if (bytes !== undefined) terminal.xterm.input(bytes);
  else return false;
  return true;
}

/** Does what the browser would have done with a stroke that was held back. */
export function replay(stroke: Stroke): void {
  if (route(stroke)) return;
  const text = typedText(stroke);
  const terminal = isInChrome() ? undefined : activeTerminal();
  if (terminal && text !== undefined) return terminal.xterm.input(text);
  const target = terminal?.xterm.textarea ?? document.activeElement;
  if (!target?.dispatchEvent(new KeyboardEvent('keydown', { ...stroke, bubbles: true, cancelable: true }))) return;
  if (text !== undefined) document.execCommand('insertText', false, text);
  else if (stroke.key === 'Backspace') document.execCommand('delete');
}
