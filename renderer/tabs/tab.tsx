import { useSignal } from '@preact/signals';
import type { JSX, TargetedPointerEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { WindowState } from '../../shared/model/actions';
import { main } from '../bridge';
import { closeTab } from '../commands/closing';
import { selectTab } from '../commands/context';
import { runCommand } from '../commands/run';
import { moveTab } from '../commands/tab';
import { Icon } from '../icons';
import { showMenu } from '../state/menu';
import { attentionIn } from '../state/overview';
import { focused, type Session } from '../state/sessions';
import { showError } from '../state/toasts';

const DRAG_THRESHOLD = 6;
/** A tab that is dragged this far from its bar leaves the window. */
const TEAR_OFF_PIXELS = 50;

export function Tab({ session, window }: { session: Session; window: WindowState }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const dragOffset = useSignal(0);
  const isLeaving = useSignal(false);
  const isSelected = focused.value === session && session.activeWindow.value === window;
  const attention = session.attention.value.get(window.id);
  const state = attentionIn(session.id, window.id);
  const title = session.titleOf(window);
  useLayoutEffect(
    () => void (isSelected && element.current?.scrollIntoView({ inline: 'nearest', block: 'nearest' })),
    [isSelected],
  );

  const select = (): Promise<void> => selectTab(session, window.id, window.index);
  const close = (): void => void closeTab(session, window.id, window.index).catch(showError);

  function onPointerDown(down: TargetedPointerEvent<HTMLElement>): void {
    if (down.button !== 0) return;
    const tab = down.currentTarget;
    const others = [...tab.parentElement!.children].filter((other) => other !== tab);
    select().catch(showError);
    tab.setPointerCapture(down.pointerId);
    const isTornOff = ({ clientX: x, clientY: y }: PointerEvent): boolean =>
      Math.abs(y - down.clientY) > TEAR_OFF_PIXELS || x < 0 || x > innerWidth;
    tab.onpointermove = (event) => {
      const offset = event.clientX - down.clientX;
      isLeaving.value = isTornOff(event);
      if (dragOffset.value !== 0 || Math.abs(offset) > DRAG_THRESHOLD) dragOffset.value = offset;
    };
    tab.onpointerup = (event) => {
      const { clientX, clientY } = event;
      const drop = { x: Math.round(screenX + clientX), y: Math.round(screenY + outerHeight - innerHeight + clientY) };
      if (isTornOff(event)) return main.tell('moveTabOut', { connection: session.id, window: window.id, drop });
      const passed = others
        .map((other) => other.getBoundingClientRect())
        .filter(({ x, width }) => x + width / 2 < clientX);
      if (dragOffset.value !== 0) moveTab(session, window, passed.length).catch(showError);
    };
    tab.onlostpointercapture = () => {
      tab.onpointermove = tab.onpointerup = null;
      dragOffset.value = 0;
      isLeaving.value = false;
    };
  }

  function onContextMenu({ clientX, clientY }: MouseEvent): void {
    select().then(() => showMenu('tab', clientX, clientY), showError);
  }

  return (
    <div
      ref={element}
      class={`tab${dragOffset.value === 0 ? '' : ' dragging'}${isLeaving.value ? ' leaving' : ''}`}
      role="tab"
      title={title}
      tabIndex={isSelected ? 0 : -1}
      aria-selected={isSelected}
      aria-description={state ?? attention}
      data-state={state}
      data-connection={session.id}
      data-window={window.id}
      data-attention={attention}
      style={{ translate: dragOffset.value === 0 ? undefined : `${dragOffset.value}px` }}
      onPointerDown={onPointerDown}
      onMouseDown={(event) => event.preventDefault()}
      onDblClick={() =>
        void select()
          .then(() => runCommand('tab.rename'))
          .catch(showError)
      }
      onAuxClick={(event) => event.button === 1 && close()}
      onMouseUp={(event) => event.preventDefault()}
      onContextMenu={onContextMenu}
    >
      {session.isShell ? <Icon name="shell" /> : <span class="index">{window.index}</span>}
      <span class="name">{title}</span>
      {window.zoomed && <Icon name="zoom" />}
      {session.details.value?.broadcasting.includes(window.id) && <Icon name="broadcast" />}
      <span class="tab-end" aria-hidden="true">
        {state && <span class={`mark state ${state}`} />}
        {attention && !state && <span class={`mark ${attention}`}>{attention === 'bell' && <Icon name="bell" />}</span>}
        <span class="close" title="Close tab" onPointerDown={(event) => event.stopPropagation()} onClick={close}>
          <Icon name="close" />
        </span>
      </span>
    </div>
  );
}
