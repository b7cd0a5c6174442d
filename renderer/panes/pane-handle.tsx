import { useSignal } from '@preact/signals';
import type { JSX, TargetedPointerEvent } from 'preact';
import type { Side } from '../../shared/model/operations';
import { perform } from '../commands/context';
import { movePane } from '../commands/pane';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';

interface Drop {
  /** What lights up. */
  area: DOMRect;
  run(): Promise<unknown>;
}

function nearestSide({ x, y, width, height }: DOMRect, { clientX, clientY }: PointerEvent): Side {
  const [across, down] = [(clientX - x) / width - 0.5, (clientY - y) / height - 0.5];
  if (Math.abs(across) > Math.abs(down)) return across < 0 ? 'left' : 'right';
  return down < 0 ? 'up' : 'down';
}

function halfOf({ x, y, width, height }: DOMRect, side: Side): DOMRect {
  if (side === 'left' || side === 'right')
    return new DOMRect(side === 'left' ? x : x + width / 2, y, width / 2, height);
  return new DOMRect(x, side === 'up' ? y : y + height / 2, width, height / 2);
}

/** On another pane's edge it goes beside that pane, on a tab into that tab, and elsewhere on the bar into a new tab. */
function dropAt(session: Session, pane: number, event: PointerEvent): Drop | undefined {
  const element = document
    .elementFromPoint(event.clientX, event.clientY)
    ?.closest<HTMLElement>('.pane, .tab, .tab-bar');
  if (!element) return undefined;
  const box = element.getBoundingClientRect();
  const { pane: other, window: tab, connection } = element.dataset;
  if (other !== undefined) {
    const side = nearestSide(box, event);
    return Number(other) === pane
      ? undefined
      : { area: halfOf(box, side), run: () => movePane(session, pane, Number(other), side) };
  }
  if (tab === undefined) return { area: box, run: () => perform({ kind: 'breakOut', pane }, session) };
  const window = session.windows.value.find(({ id }) => id === Number(tab));
  if (!window || Number(connection) !== session.id || window === session.activeWindow.value) return undefined;
  return { area: box, run: () => movePane(session, pane, window.active_pane, 'right') };
}

/** The grip at the top of a pane, by which the mouse moves it. */
export function PaneHandle({ session, pane }: { session: Session; pane: number }): JSX.Element {
  const drop = useSignal<Drop | undefined>(undefined);
  function drag({ button, currentTarget: handle, pointerId }: TargetedPointerEvent<HTMLElement>): void {
    if (button !== 0) return;
    handle.setPointerCapture(pointerId);
    handle.onpointermove = (event) => (drop.value = dropAt(session, pane, event));
    handle.onpointerup = (event) => void dropAt(session, pane, event)?.run().catch(showError);
    handle.onlostpointercapture = () => {
      handle.onpointermove = handle.onpointerup = null;
      drop.value = undefined;
    };
  }
  const { x, y, width, height } = drop.value?.area ?? {};
  return (
    <>
      <div
        class="pane-handle"
        title="Drag to move this pane"
        onPointerDown={drag}
        onMouseDown={(event) => event.preventDefault()}
      />
      {drop.value && <div class="drop-area" style={{ left: x, top: y, width, height }} />}
    </>
  );
}
