import type { JSX, TargetedPointerEvent } from 'preact';
import type { WindowState } from '../../shared/model/actions';
import { main } from '../bridge';
import { borderIsBound } from '../stand-in/mouse';
import { cell } from '../state/appearance';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { boxStyle } from './cells';
import { handleOf, withSeamMoved, type Seam } from './geometry';

interface DividerProps {
  session: Session;
  window: WindowState;
  seam: Seam;
}

/** A function that moves the seam so many cells from where it was when the drag began. */
function mover({ session, window, seam }: DividerProps): (cells: number) => Promise<unknown> {
  const connection = session.id;
  const pane = session.panes.value.get(handleOf(seam) ?? -1);
  if (!pane)
    return (cells) =>
      main.ask('arrange', { connection, window: window.id, plan: withSeamMoved(window.layout, seam, cells) });
  const { axis } = seam;
  return (cells) =>
    main.ask('perform', {
      connection,
      operation: { kind: 'sizePane', pane: pane.id, axis, cells: pane[axis] + cells },
    });
}

export function Divider(props: DividerProps): JSX.Element {
  const { session, window, seam } = props;
  const { axis, before, after } = seam;

  function drag(down: TargetedPointerEvent<HTMLElement>): void {
    if (down.button !== 0 || !session.isLive || borderIsBound(session, down)) return;
    down.preventDefault();
    const element = down.currentTarget;
    const move = mover(props);
    let [wanted, sent, isSending] = [0, 0, false];
    // One command at a time, and only the latest position: a slow link must not build up a queue.
    const send = async (): Promise<void> => {
      isSending = true;
      while (sent !== wanted) await move((sent = wanted));
      isSending = false;
    };
    element.setPointerCapture(down.pointerId);
    element.onpointermove = (event) => {
      const pixels = axis === 'width' ? event.clientX - down.clientX : event.clientY - down.clientY;
      wanted = Math.min(Math.max(Math.round(pixels / cell.value[axis]), 1 - before[axis]), after[axis] - 1);
      if (!isSending) send().catch(showError);
    };
    element.onlostpointercapture = () => (element.onpointermove = null);
  }

  return (
    <div
      class={`divider ${axis === 'width' ? 'upright' : 'level'}`}
      role="separator"
      aria-orientation={axis === 'width' ? 'vertical' : 'horizontal'}
      data-window={window.id}
      style={boxStyle(seam)}
      onPointerDown={drag}
    />
  );
}
