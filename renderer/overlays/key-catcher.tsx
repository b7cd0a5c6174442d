import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useFocus } from '../focus';
import { focused } from '../state/sessions';
import { answerWith, keyNameOf, type DialogProps } from './answering';
import { Sheet } from './sheet';

interface KeyCatcherProps {
  title: string;
  kind?: string;
  onKey: (name: string | null) => void;
}

export function KeyCatcher({ title, kind, onKey }: KeyCatcherProps): JSX.Element {
  const catcher = useFocus<HTMLParagraphElement>();
  const onKeyDown = (event: KeyboardEvent): void => {
    const name = keyNameOf(event);
    if (name !== undefined && name !== 'Escape') answerWith(event, onKey, name);
  };
  return (
    <Sheet label={title} kind={kind} onCancel={() => onKey(null)}>
      <p ref={catcher} tabIndex={0} onKeyDown={onKeyDown}>
        {title}
      </p>
    </Sheet>
  );
}

export function PaneNumbers({ answer }: DialogProps<'paneNumbers'>): JSX.Element {
  const session = focused.value;
  const panes = session?.panesOf(session.activeWindow.value?.id ?? -1) ?? [];
  const typed = useRef('');
  const onKey = (name: string | null): void => {
    if (name !== null && name !== 'Enter') typed.current += name;
    const possible = panes.filter(({ index }) => String(index).startsWith(typed.current));
    if (name !== null && name !== 'Enter' && possible.length > 1) return;
    const pane = name === null ? undefined : panes.find(({ index }) => String(index) === typed.current);
    answer(pane ? String(pane.id) : null);
  };
  return <KeyCatcher title="Type a pane’s number" kind="clear" onKey={onKey} />;
}
