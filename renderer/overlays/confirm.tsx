import type { JSX } from 'preact';
import { useFocus } from '../focus';
import { answerWith, keyNameOf, type DialogProps } from './answering';
import { Sheet } from './sheet';

export function Confirm({ dialog, answer }: DialogProps<'confirm'>): JSX.Element {
  const { keys } = dialog;
  const { agree = 'y', enterAgrees = true } = keys ?? {};
  const focus = useFocus<HTMLButtonElement>();
  const onKeyDown = (event: KeyboardEvent): void => {
    const agrees = event.key === agree || (event.key === 'Enter' && enterAgrees && event.target === focus.current);
    const refuses = keys ? /^(.|Space|C-c)$/u.test(keyNameOf(event) ?? '') : event.key === 'n';
    if (agrees || refuses) answerWith(event, answer, agrees ? 'yes' : null);
    // A key that was held back presses no button by itself.
    else if (event.key === 'Enter' && event.target === focus.current) answerWith(event, answer, null);
  };
  return (
    <Sheet label={dialog.title} onCancel={() => answer(null)}>
      <h2>{dialog.title}</h2>
      {dialog.detail && <pre>{dialog.detail}</pre>}
      <div class="actions" onKeyDown={onKeyDown}>
        <button ref={enterAgrees ? undefined : focus} onClick={() => answer(null)}>
          Cancel <kbd aria-hidden="true">n</kbd>
        </button>
        <button class="primary" ref={enterAgrees ? focus : undefined} onClick={() => answer('yes')}>
          {dialog.action} <kbd aria-hidden="true">{agree}</kbd>
        </button>
      </div>
    </Sheet>
  );
}
