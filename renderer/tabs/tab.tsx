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
import { focused, type Session } from '../state/sessions';
import { showError } from '../state/toasts';

const DRAG_THRESHOLD = 6;

export function Tab({ session, window }: { session: Session; window: WindowState }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const dragOffset = useSignal(0);
  const isSelected = focused.value === session && session.activeWindow.value === window;
  const attention = session.attention.value.get(window.id);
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
    tab.onpointermove = ({ clientX }) => {
      if (dragOffset.value !== 0 || Math.abs(clientX - down.clientX) > DRAG_THRESHOLD)
        dragOffset.value = clientX - down.clientX;
    };
    tab.onpointerup = ({ clientX }) => {
      const passed = others
        .map((other) => other.getBoundingClientRect())
        .filter(({ x, width }) => x + width / 2 < clientX);
      if (dragOffset.value !== 0) moveTab(session, window, passed.length).catch(showError);
    };
    tab.onlostpointercapture = () => {
      tab.onpointermove = tab.onpointerup = null;
      dragOffset.value = 0;
    };
  }

  function onContextMenu({ clientX, clientY }: MouseEvent): void {
    select().then(
      () => main.tell('showMenu', { which: 'tab', x: Math.round(clientX), y: Math.round(clientY) }),
      showError,
    );
  }

  return (
    <div
      ref={element}
      class={`tab${dragOffset.value === 0 ? '' : ' dragging'}`}
      role="tab"
      title={title}
      tabIndex={isSelected ? 0 : -1}
      aria-selected={isSelected}
      aria-description={attention}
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
        {attention && <span class={`mark ${attention}`}>{attention === 'bell' && <Icon name="bell" />}</span>}
        <span class="close" title="Close tab" onPointerDown={(event) => event.stopPropagation()} onClick={close}>
          <Icon name="close" />
        </span>
      </span>
    </div>
  );
}
