import { effect, untracked } from '@preact/signals';
import type { CommandName } from '../../shared/settings/commands';
import { count } from '../../shared/text/text';
import { main } from '../bridge';
import { pause } from '../pause';
import { isMac, settings } from '../state/appearance';
import { focused, isLead, type Session } from '../state/sessions';
import { inform } from '../state/toasts';
import { isComposing } from '../terminal/quirks';
import { failedGestures, holdIsOverdue, keysMustWait, releaseHolds } from './hold';
import { strokeOf, strokesOfText, tmuxKeyName, type Stroke } from './key-names';
import { replay, route, shortcutOf, takeShortcut } from './router';

const NOT_KEYS = /^(Shift|Control|Alt|AltGraph|Meta|CapsLock|NumLock|Dead|Process|Unidentified)$/;
const LEAVE_A_SILENT_LINK: CommandName[] = [
  'view.goTo',
  'view.palette',
  'session.connect',
  'session.detach',
  'shell.new',
  'app.quit',
];
const WHILE_WAITING = 'while a command was running';

/** Keys typed while a gesture was waiting for tmux, in order. */
const waiting: Stroke[] = [];
let isDraining = false;

const mustWait = (): boolean => keysMustWait.value;

async function drain(): Promise<void> {
  isDraining = true;
  // Each key gets a task of its own, so that what the last one opened has been drawn and has the focus.
  do {
    await pause(0);
    if (!isLead.value && !mustWait()) main.tell('passKeysOn', waiting.splice(0));
    const stroke = mustWait() ? undefined : waiting.shift();
    if (stroke) replay(stroke);
  } while (waiting.length > 0 && !mustWait());
  isDraining = false;
}

function drainSoon(): void {
  if (!mustWait() && waiting.length > 0 && !isDraining) void drain();
}

/** For a key that closed something without being meant for it: it goes where it would have gone. */
export function typeAgain(stroke: Stroke): void {
  waiting.unshift(stroke);
  drainSoon();
}

export function typeKeys(strokes: Stroke[]): void {
  waiting.push(...strokes);
  drainSoon();
}

function dropWaitingKeys(when = 'into a silent link'): void {
  const dropped = waiting.splice(0).length;
  if (dropped > 0) inform(`Not sent: ${count(dropped, 'key')} typed ${when}.`);
}

function leavesSilentLink(stroke: Stroke): boolean {
  const name = focused.value?.info.value.isSilent || holdIsOverdue.value ? shortcutOf(stroke) : undefined;
  return name !== undefined && LEAVE_A_SILENT_LINK.includes(name);
}

function onKeyDown(event: KeyboardEvent): void {
  if (!event.isTrusted || isComposing(event) || NOT_KEYS.test(event.key)) return;
  const stroke = strokeOf(event, isMac.value && !settings.value.altIsMeta, isMac.value);
  // With the focus nowhere, no element would get the key.
  const isEarly = mustWait() || waiting.length > 0 || document.activeElement === document.body;
  if (isEarly && leavesSilentLink(stroke)) {
    dropWaitingKeys(focused.value?.info.value.isSilent ? undefined : WHILE_WAITING);
    takeShortcut(stroke);
  } else if (
    mustWait() &&
    holdIsOverdue.value &&
    tmuxKeyName(stroke) === 'C-c' &&
    !focused.value?.info.value.isSilent
  ) {
    dropWaitingKeys(WHILE_WAITING);
    releaseHolds();
  } else if (isEarly) {
    waiting.push(stroke);
    drainSoon();
  } else if (!route(stroke)) {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

/** Composed text takes the way of any other key: through the key tables, copy mode and the keys that wait. */
function onComposedText(event: CompositionEvent | InputEvent): void {
  const { target } = event;
  if (!(target instanceof HTMLTextAreaElement) || !target.closest('.terminal-host')) return;
  if (event instanceof InputEvent && event.inputType !== 'insertText') return;
  // xterm.js would send whatever it finds in its text area.
  event.preventDefault();
  target.value = '';
  for (const stroke of strokesOfText(event.data ?? '', event.timeStamp)) {
    if (mustWait() || waiting.length > 0) waiting.push(stroke);
    else replay(stroke);
  }
  drainSoon();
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
    if (session !== lastLive && lastLive?.info.peek().isSilent) dropWaitingKeys();
    lastLive = isLive ? session : undefined;
  });
}

/** Hands keys to the router in the order they were typed, and holds them back while a gesture waits for tmux. */
export function listenToKeyboard(): void {
  window.addEventListener('keydown', onKeyDown, { capture: true });
  window.addEventListener('compositionend', onComposedText, { capture: true });
  window.addEventListener('beforeinput', onComposedText, { capture: true });
  // Before the keys are let go: they were meant for what the command would have opened.
  effect(() => void (failedGestures.value > 0 && untracked(() => dropWaitingKeys('after a command that failed'))));
  effect(drainSoon);
  dropKeysWithTheLink();
}
