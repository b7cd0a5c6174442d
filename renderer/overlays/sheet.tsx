import type { ComponentChildren, JSX, TargetedKeyboardEvent } from 'preact';

interface SheetProps {
  label: string;
  kind?: string;
  onCancel: () => void;
  /** A click beside it does not cancel it. */
  isSticky?: boolean;
  children: ComponentChildren;
}

/** The frame of every dialog: Escape cancels it, and the focus stays inside. */
export function Sheet({ label, kind = '', onCancel, isSticky, children }: SheetProps): JSX.Element {
  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    if (event.defaultPrevented || event.isComposing) return;
    if (event.key === 'Escape' || (event.ctrlKey && event.key === 'g')) {
      onCancel();
    } else if (event.key === 'Tab') {
      const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, button, [tabindex="0"]')];
      const here = stops.findIndex((stop) => stop === document.activeElement);
      stops.at((here + (event.shiftKey ? -1 : 1)) % stops.length)?.focus();
    } else {
      return;
    }
    event.preventDefault();
  }

  function onMouseDown(event: MouseEvent): void {
    if (event.target !== event.currentTarget) return;
    event.preventDefault();
    if (!isSticky) onCancel();
  }

  return (
    <div class={`scrim ${kind}`} onMouseDown={onMouseDown}>
      <div
        class="sheet floating-card"
        role="dialog"
        aria-modal="true"
        aria-label={label}
        tabIndex={-1}
        data-keeps-focus
        onKeyDown={onKeyDown}
      >
        {children}
      </div>
    </div>
  );
}
