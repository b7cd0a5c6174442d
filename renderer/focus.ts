import { useLayoutEffect, useRef } from 'preact/hooks';
import type { RefObject } from 'preact';
import { activeTerminal } from './terminal/pool';

/** Gives the active pane the focus, unless a dialog or a field has it. */
export function focusPane(): void {
  if (!document.activeElement?.closest('[data-keeps-focus]')) activeTerminal()?.xterm.focus();
}

/** Takes the focus while the element exists, and gives it back to the pane afterwards. */
export function useFocus<Element extends HTMLElement>(): RefObject<Element> {
  const ref = useRef<Element>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
    return () => queueMicrotask(focusPane);
  }, []);
  return ref;
}
