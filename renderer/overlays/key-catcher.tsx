import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useFocus } from '../focus';
import { strokeOf } from '../keys/key-names';
import { typeAgain } from '../keys/keyboard';
import { focused } from '../state/sessions';
import { answerWith, keyNameOf, type DialogProps } from './answering';
import { Sheet } from './sheet';

interface KeyCatcherProps {
  title: string;
  kind?: string;
  /** Gets null for a click beside it. */
  onKey: (name: string | null, event?: KeyboardEvent) => void;
}

export function KeyCatcher({ title, kind, onKey }: KeyCatcherProps): JSX.Element {
  const catcher = useFocus<HTMLParagraphElement>();
  const onKeyDown = (event: KeyboardEvent): void => {
    const name = keyNameOf(event);
    if (name !== undefined) answerWith(event, () => onKey(name, event), name);
  };
  return (
    <Sheet label={title} kind={kind} onCancel={() => onKey(null)}>
      <p ref={catcher} tabIndex={0} onKeyDown={onKeyDown}>
        {title}
      </p>
    </Sheet>
  );
}

const PANE_NUMBER_KEYS = '0123456789abcdefghijklmnopqrstuvwxyz';

/** As in tmux, letters follow the digits. */
export const paneNumberKey = (index: number): string | undefined => PANE_NUMBER_KEYS[index];

export function PaneNumbers({ dialog: { shownMs, takesKeys }, answer }: DialogProps<'paneNumbers'>): JSX.Element {
  const session = focused.value;
  const panes = session?.panesOf(session.activeWindow.value?.id ?? -1) ?? [];
  useLayoutEffect(() => {
    const timer = shownMs > 0 ? setTimeout(answer, shownMs, null) : undefined;
    return () => clearTimeout(timer);
  }, []);
  const onKey = (name: string | null, event?: KeyboardEvent): void => {
    const isNumber = takesKeys && name?.length === 1 && PANE_NUMBER_KEYS.includes(name);
    const pane = isNumber ? panes.find(({ index }) => paneNumberKey(index) === name) : undefined;
    answer(pane ? String(pane.id) : null);
    if (event && !isNumber) typeAgain(strokeOf(event, false));
  };
  return <KeyCatcher title={takesKeys ? 'Type a pane’s number' : 'Pane numbers'} kind="clear" onKey={onKey} />;
}
