import type { JSX } from 'preact';
import { useFocus } from '../focus';
import { answerWith, type DialogProps } from './answering';
import { Sheet } from './sheet';

export function Confirm({ dialog, answer }: DialogProps<'confirm'>): JSX.Element {
  const primary = useFocus<HTMLButtonElement>();
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'y' || (event.key === 'Enter' && event.target === primary.current))
      answerWith(event, answer, 'yes');
    else if (event.key === 'n') answerWith(event, answer, null);
  };
  return (
    <Sheet label={dialog.title} onCancel={() => answer(null)}>
      <h2>{dialog.title}</h2>
      {dialog.detail && <pre>{dialog.detail}</pre>}
      <div class="actions" onKeyDown={onKeyDown}>
        <button onClick={() => answer(null)}>
          Cancel <kbd aria-hidden="true">n</kbd>
        </button>
        <button class="primary" ref={primary} onClick={() => answer('yes')}>
          {dialog.action} <kbd aria-hidden="true">y</kbd>
        </button>
      </div>
    </Sheet>
  );
}
