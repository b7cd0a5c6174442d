import type { TmuxKeys } from '../../shared/model/session';
import { copyTableName } from '../copy-mode/keymaps';
import { cell } from '../state/appearance';
import type { Session } from '../state/sessions';
import { existingTerminal } from '../terminal/pool';
import { sendToStandIn } from './input';
import { contains } from './picture';

/** A cell of an ordinary client's screen. */
export interface Spot {
  x: number;
  y: number;
}

/** Where a gesture began: in tmux's words, and in cells. */
export interface Place {
  name: 'Pane' | 'Border' | 'Status' | 'StatusLeft' | 'StatusRight' | 'StatusDefault';
  spotOf(event: MouseEvent): Spot;
  isInCopyMode?: boolean;
  /** Whether a drag there would start copy mode, and not go to the program. */
  dragCopies?: boolean;
  /** Ends what the window itself has made of the gesture so far. */
  cancel?(): void;
}

const [MOTION, WHEEL] = [32, 64];
const CLICKS = [['MouseDown', 'MouseUp'], ['SecondClick', 'DoubleClick'], ['TripleClick']];
const PIXELS_PER_NOTCH = 50;
let wheelPixels = 0;

export function mouseReport(event: MouseEvent, code: number, { x, y }: Spot, final: 'M' | 'm'): string {
  return `\x1b[<${code + (event.altKey ? 8 : 0) + (event.ctrlKey ? 16 : 0)};${x + 1};${y + 1}${final}`;
}

/** The window holds only the mouse bindings that the user has changed. With Shift the mouse is always its own. */
function isBound(keys: TmuxKeys | undefined, event: MouseEvent, names: string[], inCopyMode?: boolean): boolean {
  if (!keys || event.shiftKey) return false;
  const modifiers = `${event.ctrlKey ? 'C-' : ''}${event.altKey ? 'M-' : ''}`;
  const tables = [keys.rootTable, ...(inCopyMode ? [copyTableName(keys)] : [])];
  return tables.some((table) => names.some((name) => keys.tables.get(table)?.has(modifiers + name)));
}

function clickIsBound({ keys }: Session, event: MouseEvent, place: Pick<Place, 'name' | 'isInCopyMode'>): boolean {
  const kinds = CLICKS.slice(0, Math.max(event.detail, 1)).flat();
  const names = kinds.map((kind) => `${kind}${event.button + 1}${place.name}`);
  return isBound(keys.peek(), event, names, place.isInCopyMode);
}

function dragIsBound({ keys }: Session, event: MouseEvent, place: Omit<Place, 'spotOf'>): boolean {
  const names = ['MouseDrag', 'MouseDragEnd'].map((kind) => `${kind}${event.button + 1}${place.name}`);
  return isBound(keys.peek(), event, names, place.isInCopyMode || place.dragCopies);
}

export function borderIsBound(session: Session, event: MouseEvent): boolean {
  return clickIsBound(session, event, { name: 'Border' }) || dragIsBound(session, event, { name: 'Border' });
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

/** Hands a gesture to tmux from the moment that it is one which the user has bound. */
export function routePress(session: Session, down: MouseEvent, place: Place): void {
  const tookPress = clickIsBound(session, down, place);
  let isRouted = tookPress;
  if (!isRouted && !dragIsBound(session, down, place)) return;
  const start = place.spotOf(down);
  const report = (code: number, spot: Spot, final: 'M' | 'm'): string =>
    mouseReport(down, down.button + code, spot, final);
  const gesture = new AbortController();
  const listening = { capture: true, signal: gesture.signal };
  if (isRouted) {
    swallow(down);
    // tmux must count the clicks that came before this one, unless it has had them.
    const missed = session.standIn.peek() ? 0 : Math.min(down.detail, CLICKS.length) - 1;
    const click = report(0, start, 'M') + report(0, start, 'm');
    sendToStandIn(session, click.repeat(Math.max(missed, 0)) + report(0, start, 'M'), true);
    window.addEventListener('contextmenu', swallow, listening);
  }
  let last = start;
  const onMove = (event: MouseEvent): void => {
    const spot = place.spotOf(event);
    const hasMoved = spot.x !== last.x || spot.y !== last.y;
    if (!isRouted && !hasMoved) return;
    swallow(event);
    if (!isRouted) {
      place.cancel?.();
      sendToStandIn(session, report(0, start, 'M'), true);
    }
    isRouted = true;
    if (hasMoved) sendToStandIn(session, report(MOTION, (last = spot), 'M'), true);
  };
  const onUp = (event: MouseEvent): void => {
    // The context menu may come after the release.
    setTimeout(() => gesture.abort());
    if (!isRouted) return;
    if (tookPress) swallow(event);
    sendToStandIn(session, report(0, last, 'm'), false);
  };
  window.addEventListener('mousemove', onMove, listening);
  window.addEventListener('mouseup', onUp, listening);
}

export function routeWheel(session: Session, event: WheelEvent, place: Place): void {
  const isUp = event.deltaY < 0;
  if (!isBound(session.keys.peek(), event, [`Wheel${isUp ? 'Up' : 'Down'}${place.name}`], place.isInCopyMode)) return;
  swallow(event);
  // A touchpad sends many small steps.
  wheelPixels += Math.abs(event.deltaY);
  if (wheelPixels < PIXELS_PER_NOTCH) return;
  wheelPixels = 0;
  sendToStandIn(session, mouseReport(event, WHEEL + Number(!isUp), place.spotOf(event), 'M'), false);
}

/** The cell under the pointer, counted from an element's corner. */
export function spotIn(element: Element, event: MouseEvent): Spot {
  const { left, top } = element.getBoundingClientRect();
  const { width, height } = cell.peek();
  return {
    x: Math.max(0, Math.floor((event.clientX - left) / width)),
    y: Math.max(0, Math.floor((event.clientY - top) / height)),
  };
}

/** The place of an event on the grid of panes. */
export function placeInGrid(session: Session, grid: Element, event: MouseEvent): Place {
  const status = session.status.peek();
  const top = typeof status === 'object' && status.isOnTop ? status.rows.length : 0;
  const { x, y } = spotIn(grid, event);
  const pane = session.visiblePanes.peek().find((candidate) => contains(candidate, x, y));
  const xterm = pane && existingTerminal({ connection: session.id, pane: pane.id })?.xterm;
  return {
    name: pane ? 'Pane' : 'Border',
    spotOf(later) {
      const spot = spotIn(grid, later);
      return { x: spot.x, y: spot.y + top };
    },
    isInCopyMode: pane?.mode === 'copy-mode',
    dragCopies: xterm?.modes.mouseTrackingMode === 'none',
    cancel: () => xterm?.clearSelection(),
  };
}
