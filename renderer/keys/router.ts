import { effect } from '@preact/signals';
import type { CommandName } from '../../shared/commands';
import { count } from '../../shared/text';
import { runCommand } from '../commands/run';
import { CopyTool } from '../copy-mode/copy-tool';
import { isMac, keymap, settings } from '../state/appearance';
import { overlay } from '../state/overlay';
import { focused, type Session } from '../state/sessions';
import { inform, showError } from '../state/toasts';
import { activeTerminal } from '../terminal/pool';
import { keysAreHeld } from './hold';
import { chordsOf, isEncodedByTmux, strokeOf, tmuxKeyName, typedText, type Stroke } from './key-names';
import { takeTmuxKey } from './tmux-keys';

const NOT_KEYS = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|NumLock|Dead|Process|Unidentified)$/;
const WORK_IN_OVERLAYS: CommandName[] = ['edit.copy', 'edit.paste', 'edit.selectAll', 'app.quit'];
const LEAVE_A_SILENT_LINK: CommandName[] = [
  'view.goTo',
  'view.palette',
  'session.connect',
  'session.detach',
  'shell.new',
  'app.quit',
];

/** Keys typed while a gesture was waiting for tmux, in order. */
const waiting: Stroke[] = [];
let isDraining = false;

/** An open dialog is what the gesture waits for, so it gets the keys. */
function mustWait(): boolean {
  return keysAreHeld.value && !overlay.value;
}

/** Whether the focus is in a text field or on a button, which handle their own keys. */
function isInChrome(): boolean {
  const element = document.activeElement;
  return element !== null && element !== document.body && !element.closest('.terminal-host');
}

function shortcutOf(stroke: Stroke): CommandName | undefined {
  return chordsOf(stroke)
    .map((chord) => keymap.value.get(chord))
    .find(Boolean);
}

function takeShortcut(stroke: Stroke): boolean {
  const name = shortcutOf(stroke);
  if (!name || (overlay.value && !WORK_IN_OVERLAYS.includes(name))) return false;
  runCommand(name).catch(showError);
  return true;
}

/** The user's tmux keys come first, then the app's, then the pane's. Returns whether the stroke was taken. */
function route(stroke: Stroke): boolean {
  const terminal = isInChrome() ? undefined : activeTerminal();
  if (!terminal) return takeShortcut(stroke);
  const name = tmuxKeyName(stroke);
  const tool = terminal.tool.value;
  const claim = !tool ? 'none' : tool instanceof CopyTool && tool.mode.prompt === undefined ? 'copy-mode' : 'all';
  if (name !== undefined && !overlay.value && takeTmuxKey(terminal.session, name, stroke.timeStamp, claim)) return true;
  if (takeShortcut(stroke)) return true;
  if (name === undefined) return false;

  if (tool) tool.press(name);
  else if (isEncodedByTmux(stroke) && !terminal.session.isShell) terminal.pressNamedKey(name);
  else if (name === 'C-/') terminal.xterm.input('\x1f');
  else if (name === 'C-6' || name === 'C-^') terminal.xterm.input('\x1e');
  else return false;
  return true;
}

/** Does what the browser would have done with a stroke that was held back. */
function replay(stroke: Stroke): void {
  if (route(stroke)) return;
  const text = typedText(stroke);
  const terminal = isInChrome() ? undefined : activeTerminal();
  if (terminal && text !== undefined) return terminal.xterm.input(text);
  const target = terminal?.xterm.textarea ?? document.activeElement;
  if (!target?.dispatchEvent(new KeyboardEvent('keydown', { ...stroke, bubbles: true, cancelable: true }))) return;
  if (text !== undefined) document.execCommand('insertText', false, text);
  else if (stroke.key === 'Backspace') document.execCommand('delete');
}

async function drain(): Promise<void> {
  isDraining = true;
  // Each key gets a task of its own, so that what the last one opened has been drawn and has the focus.
  do {
    await new Promise((resolve) => setTimeout(resolve));
    const stroke = mustWait() ? undefined : waiting.shift();
    if (stroke) replay(stroke);
  } while (waiting.length > 0 && !mustWait());
  isDraining = false;
}

function drainSoon(): void {
  if (!mustWait() && waiting.length > 0 && !isDraining) void drain();
}

function dropWaitingKeys(): void {
  const dropped = waiting.splice(0).length;
  if (dropped > 0) inform(`Not sent: ${count(dropped, 'key')} typed into a silent link.`);
}

function leavesSilentLink(stroke: Stroke): boolean {
  const name = focused.value?.link.value.isSilent ? shortcutOf(stroke) : undefined;
  return name !== undefined && LEAVE_A_SILENT_LINK.includes(name);
}

function onKeyDown(event: KeyboardEvent): void {
  if (!event.isTrusted || event.isComposing || NOT_KEYS.test(event.key)) return;
  const stroke = strokeOf(event, isMac.value && !settings.value.altIsMeta);
  // With the focus nowhere, no element would get the key.
  const isEarly = mustWait() || waiting.length > 0 || document.activeElement === document.body;
  if (isEarly && leavesSilentLink(stroke)) {
    dropWaitingKeys();
    takeShortcut(stroke);
  } else if (isEarly) {
    waiting.push(stroke);
    drainSoon();
  } else if (!route(stroke)) {
    return;
  }
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** Keys that were typed into a silent link must not arrive once it is back, nor in the connection shown instead. */
function dropKeysWithTheLink(): void {
  let lastLive: Session | undefined;
  effect(() => {
    const session = focused.value;
    const isLive = session?.isLive;
    if (session && session === lastLive && !isLive) {
      session.droppedKeys.value = session.droppedKeys.peek() + waiting.splice(0).length;
    }
    if (session !== lastLive && lastLive?.link.peek().isSilent) dropWaitingKeys();
    lastLive = isLive ? session : undefined;
  });
}

export function routeKeys(): void {
  window.addEventListener('keydown', onKeyDown, { capture: true });
  effect(drainSoon);
  dropKeysWithTheLink();
}
