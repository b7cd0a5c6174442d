import type { CommandName } from '../../shared/settings/commands';
import { versionAtLeast } from '../../shared/text/tmux-text';
import { runCommand } from '../commands/run';
import { CopyTool } from '../copy-mode/copy-tool';
import { keymap } from '../state/appearance';
import { overlay } from '../state/overlay';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { activeTerminal } from '../terminal/pool';
import { chordBytes, lossyBytes } from './chord-bytes';
import { extendedKeyOf } from './extended-keys';
import { chordsOf, isEncodedByTmux, tmuxKeyName, typedText, type Stroke } from './key-names';
import { isBoundInRoot, pressInStandIn } from './stand-in-keys';
import { armed, takeTmuxKey } from './tmux-keys';

export const WORK_IN_OVERLAYS: CommandName[] = ['edit.copy', 'edit.paste', 'edit.selectAll', 'app.quit'];
/** These would act on what a popup hides. */
const ACTS_ON_PANES = /^(pane|tab|edit)\./;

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

/** tmux looks the key up itself, so only a shortcut that it has no binding for is ours. */
function routeToStandIn(session: Session, stroke: Stroke, name: string | undefined): boolean {
  const shortcut = name !== undefined && isBoundInRoot(session, name) ? undefined : shortcutOf(stroke);
  if (shortcut) {
    const isHidden = session.standIn.value?.shows !== 'panes' && ACTS_ON_PANES.test(shortcut);
    // Even one that does nothing is taken: Ctrl+Shift+D must not become Ctrl+D.
    return (isHidden && !WORK_IN_OVERLAYS.includes(shortcut)) || takeShortcut(stroke);
  }
  if (name !== undefined) pressInStandIn(session, name);
  return name !== undefined;
}

/** The user's tmux keys come first, then the app's, then the pane's. Returns whether the stroke was taken. */
export function route(stroke: Stroke): boolean {
  const terminal = isInChrome() ? undefined : activeTerminal();
  if (!terminal) return takeShortcut(stroke);
  const name = tmuxKeyName(stroke);
  const { session } = terminal;
  // A stand-in that came in the middle of a sequence knows nothing of the table that is armed here.
  const isMidSequence = session.standIn.value?.shows === 'panes' && armed.value?.session === session;
  if (isMidSequence && name !== undefined && takeTmuxKey(terminal, name, stroke.timeStamp, 'all')) return true;
  if (session.standIn.value) return routeToStandIn(session, stroke, name);
  const tool = terminal.tool.value;
  const claim = !tool ? 'none' : tool instanceof CopyTool ? 'copy-mode' : 'all';
  const isAnswer = overlay.value !== undefined || (tool instanceof CopyTool && tool.mode.isAsking);
  if (name !== undefined && !isAnswer && takeTmuxKey(terminal, name, stroke.timeStamp, claim)) return true;
  if (takeShortcut(stroke) || shortcutOf(stroke)) return true;
  if (name === undefined) return false;

  if (tool) tool.press(name);
  return tool !== undefined || typeInPane(terminal, stroke, name);
}

/** Returns false for a key that xterm.js is to encode. */
function typeInPane(terminal: PaneTerminal, stroke: Stroke, name: string): boolean {
  const { isShell, keys, version } = terminal.session;
  const { extendedKeys = 'off' } = keys.value ?? {};
  const extended = extendedKeys === 'off' ? undefined : extendedKeyOf(stroke);
  const isWanted = terminal.wantsExtendedKeys || extendedKeys === 'always';
  const bytes =
    (isWanted ? extended?.sequence : undefined) ?? lossyBytes(name) ?? chordBytes(name) ?? typedText(stroke);
  if (!isShell && isEncodedByTmux(stroke)) terminal.pressNamedKey(name);
  else if (extended && versionAtLeast(version, 3, 5)) terminal.pressNamedKey(extended.name, extended.plain);
  else if (bytes !== undefined) terminal.xterm.input(bytes);
  else return false;
  return true;
}

/** Does what the browser would have done with a stroke that was held back. */
export function replay(stroke: Stroke): void {
  if (route(stroke)) return;
  const text = typedText(stroke);
  const terminal = isInChrome() ? undefined : activeTerminal();
  const target = terminal?.xterm.textarea ?? document.activeElement;
  if (!target?.dispatchEvent(new KeyboardEvent('keydown', { ...stroke, bubbles: true, cancelable: true }))) return;
  // With the focus on a button, the text would go into the pane, which still has the document's selection.
  if (!(target instanceof HTMLInputElement)) return;
  if (text !== undefined) document.execCommand('insertText', false, text);
  else if (stroke.key === 'Backspace') document.execCommand('delete');
}
