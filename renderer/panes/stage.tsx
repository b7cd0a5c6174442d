import { effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { WindowState } from '../../shared/model/actions';
import { main } from '../bridge';
import { LinkNotice } from '../link/link-notice';
import { StandInLayer } from '../stand-in/layer';
import { placeInGrid, routePress, routeWheel } from '../stand-in/mouse';
import { cell, settings } from '../state/appearance';
import { focused, type Session } from '../state/sessions';
import { activeTerminal } from '../terminal/pool';
import { borderColor, boxStyle, room } from './cells';
import { Divider } from './divider';
import { seamsOf } from './geometry';
import { PaneView } from './pane-view';

/** Another client can make the window larger than the stage; as in tmux, the view then follows the cursor. */
function followCursor(): (() => void) | undefined {
  const xterm = activeTerminal()?.xterm;
  const reveal = (): void => xterm?.textarea?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  const listener = xterm?.onCursorMove(reveal);
  reveal();
  return listener && (() => listener.dispose());
}

function WindowView({ session, window }: { session: Session; window: WindowState }): JSX.Element {
  const panes = session.visiblePanes.value;
  const elevationOf = (id: number): number => {
    const rank = window.zoomed ? -1 : window.floating.findIndex(({ pane }) => pane === id);
    return rank < 0 ? 0 : window.floating.length - rank;
  };
  const { width, height } = boxStyle({ ...window, x: 0, y: 0 });
  const overflows = window.width > room.value.cols || window.height > room.value.rows;
  useLayoutEffect(() => (overflows ? followCursor() : undefined), [overflows, window.active_pane]);
  const isBroadcasting = session.details.value?.broadcasting.includes(window.id);
  const classes = [
    'grid',
    panes.length > 1 && 'split',
    isBroadcasting && 'broadcasting',
    !session.isLive && 'offline',
    overflows && 'too-large',
  ];
  return (
    <div
      class={classes.filter(Boolean).join(' ')}
      style={{ width, height, '--divider': borderColor(panes.find(({ id }) => id !== window.active_pane)) }}
      onMouseDownCapture={(event) => routePress(session, event, placeInGrid(session, event.currentTarget, event))}
      onWheelCapture={(event) => routeWheel(session, event, placeInGrid(session, event.currentTarget, event))}
    >
      {!window.zoomed &&
        seamsOf(window.layout).map((seam, index) => (
          <Divider key={index} session={session} window={window} seam={seam} />
        ))}
      {panes
        .toSorted((a, b) => a.id - b.id)
        .map((pane) => (
          <PaneView
            key={`pane ${pane.id}`}
            session={session}
            pane={pane}
            isActive={pane.id === window.active_pane}
            elevation={elevationOf(pane.id)}
          />
        ))}
    </div>
  );
}

/** Tells tmux how many cells fit. What size the panes then get is tmux's decision. */
function reportGridSize(element: HTMLElement): () => void {
  const measure = (): DOMRect => element.getBoundingClientRect();
  const box = signal(measure());
  const observer = new ResizeObserver(() => (box.value = measure()));
  observer.observe(element);
  const stop = effect(() => {
    const fit = (axis: 'width' | 'height'): number =>
      Math.max(2, Math.floor((box.value[axis] - 2 * settings.value.padding) / cell.value[axis]));
    const size = { cols: fit('width'), rows: fit('height') };
    if (size.cols === room.peek().cols && size.rows === room.peek().rows) return;
    room.value = size;
    main.tell('resize', size);
  });
  return () => {
    observer.disconnect();
    stop();
  };
}

export function Stage(): JSX.Element {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => reportGridSize(element.current!), []);
  const session = focused.value;
  const window = session?.activeWindow.value;
  return (
    <main class="stage" ref={element}>
      <div class="scroller" style={{ padding: settings.value.padding }}>
        {session && window && <WindowView key={session.id} session={session} window={window} />}
      </div>
      {session && <StandInLayer key={`stand-in ${session.id}`} session={session} />}
      {session && <LinkNotice key={`notice ${session.id}`} session={session} />}
    </main>
  );
}
