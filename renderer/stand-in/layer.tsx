import { useSignal } from '@preact/signals';
import type { JSX, TargetedMouseEvent, TargetedWheelEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Box } from '../../shared/model/layout';
import type { StandInView } from '../../shared/model/stand-in';
import { main } from '../bridge';
import { focusPane } from '../focus';
import { keyBytes } from '../keys/key-bytes';
import { boxStyle } from '../panes/cells';
import { seamsOf } from '../panes/geometry';
import { settings } from '../state/appearance';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { openOnGrid } from '../terminal/grid';
import { sendToStandIn } from './input';
import { mouseReport, spotIn } from './mouse';
import { bareStretches, contains, keysForMenuRow } from './picture';
import { standInTerminal, type StandInTerminal } from './screen';

const LINES_PER_NOTCH = 3;

/** What is shown of the screen. A box that lies within another is a hole in it. */
function shownBoxes(session: Session, view: StandInView, terminal: StandInTerminal, frame: Box | undefined): Box[] {
  const { screen, windowTop, xterm } = terminal;
  const window = session.activeWindow.value;
  const lowered = (box: Box): Box => ({ ...box, y: box.y + windowTop });
  const whole = { x: 0, y: 0, width: screen.cols, height: screen.rows };
  const area = lowered({ ...whole, height: screen.rows - screen.statusRows });
  const modes = session.visiblePanes.value.filter(({ mode }) => mode !== '');
  if (!window || (view.shows === 'panes' && modes.length === 0)) return [];
  // tmux shows a part of a window that is too large, which need not be the part that we show.
  if (window.width > area.width || window.height > area.height) return [area];
  if (view.shows === 'panes') return modes.map(lowered);

  const staysInArea = frame && frame.y >= area.y && frame.y + frame.height <= area.y + area.height;
  const seams = window.zoomed ? [] : seamsOf(window.layout).map(lowered);
  const holes = seams.flatMap((seam) => bareStretches(xterm.buffer.active, seam, frame));
  return [view.shows === 'overlay' && staysInArea ? area : whole, ...holes];
}

function clipPath(boxes: Box[]): string {
  const outlines = boxes.map((box) => {
    const { left, top, width, height } = boxStyle(box);
    return `M${left} ${top}h${width}v${height}h-${width}z`;
  });
  return `path(evenodd, '${outlines.join('') || 'M0 0z'}')`;
}

function Layer({
  session,
  view,
  terminal,
}: {
  session: Session;
  view: StandInView;
  terminal: StandInTerminal;
}): JSX.Element {
  const { xterm, screen, windowTop } = terminal;
  const host = useRef<HTMLDivElement>(null);
  const isMenu = useSignal(false);
  const frame = view.shows === 'overlay' && terminal.revision.value > 0 ? terminal.frame : undefined;
  const boxes = shownBoxes(session, view, terminal, frame);
  // It is a dialog from when it first shows something until it has given the keys back.
  const hasShown = useRef(false);
  hasShown.current ||= boxes.length > 0;

  useLayoutEffect(() => {
    host.current!.append(terminal.element);
    if (!xterm.element) openOnGrid(xterm, terminal.element);
    terminal.isShown.value = true;
    return () => {
      terminal.isShown.value = false;
      queueMicrotask(focusPane);
    };
  }, [terminal]);
  useLayoutEffect(() => {
    isMenu.value = false;
    if (frame)
      main.ask('standInShowsMenu', { connection: session.id }).then(
        (is) => (isMenu.value = is),
        () => undefined,
      );
  }, [JSON.stringify(frame)]);

  const press = (names: string[]): void => names.forEach((name) => sendToStandIn(session, keyBytes(name)));
  function onMouseDown(event: TargetedMouseEvent<HTMLElement>): void {
    const spot = spotIn(event.currentTarget, event);
    const { mouseTrackingMode } = xterm.modes;
    // tmux ignores the mouse in a menu that the mouse did not open.
    if (frame && isMenu.value && mouseTrackingMode !== 'any') {
      event.preventDefault();
      event.stopPropagation();
      press(contains(frame, spot.x, spot.y) ? (keysForMenuRow(xterm.buffer.active, frame, spot.y) ?? []) : ['Escape']);
    } else if (mouseTrackingMode === 'none' && view.shows === 'panes' && !event.shiftKey) {
      // Choosers take clicks even with `mouse off`, though tmux then does not ask for them.
      sendToStandIn(
        session,
        mouseReport(event, event.button, spot, 'M') + mouseReport(event, event.button, spot, 'm'),
        false,
      );
    }
  }
  function onWheel(event: TargetedWheelEvent<HTMLElement>): void {
    const showsText = view.shows === 'panes' && /^(view|copy)-mode$/.test(session.activePane.value?.mode ?? '');
    if (!showsText || xterm.modes.mouseTrackingMode !== 'none') return;
    event.stopPropagation();
    press(Array<string>(LINES_PER_NOTCH).fill(event.deltaY < 0 ? 'C-Up' : 'C-Down'));
  }
  function onMouseUp(): void {
    if (xterm.hasSelection())
      main.ask('writeClipboard', { which: 'selection', text: xterm.getSelection() }).catch(showError);
  }

  const { padding } = settings.value;
  const place = boxStyle({ x: 0, y: -windowTop, width: screen.cols, height: screen.rows });
  const coversStatus = screen.statusRows > 0 && boxes[0]?.height === screen.rows;
  return (
    <div class={coversStatus ? 'stand-in covers-status' : 'stand-in'} style={{ ...place, margin: padding }}>
      <div
        class="stand-in-screen"
        ref={host}
        role={hasShown.current ? 'dialog' : undefined}
        aria-label={hasShown.current ? 'tmux' : undefined}
        style={{ clipPath: clipPath(boxes), visibility: hasShown.current ? undefined : 'hidden' }}
        onMouseDownCapture={onMouseDown}
        onMouseUp={onMouseUp}
        onWheelCapture={onWheel}
      />
      {frame && <div class={isMenu.value ? 'stand-in-frame menu' : 'stand-in-frame'} style={boxStyle(frame)} />}
    </div>
  );
}

/** tmux's own drawing, over the panes and in their grid. The window's dividers show through it. */
export function StandInLayer({ session }: { session: Session }): JSX.Element | null {
  const view = session.standIn.value;
  const terminal = standInTerminal(session);
  return view && terminal ? <Layer session={session} view={view} terminal={terminal} /> : null;
}
