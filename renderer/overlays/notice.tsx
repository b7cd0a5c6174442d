import type { JSX } from 'preact';
import { useFocus } from '../focus';
import type { DialogProps } from './answering';
import { Sheet } from './sheet';

/** The focus is on the text, so that an Enter or a space which was meant for something else does not close it. */
export function Notice({ dialog: { title, detail }, answer }: DialogProps<'notice'>): JSX.Element {
  const text = useFocus<HTMLParagraphElement>();
  return (
    <Sheet label={title} onCancel={() => answer(null)} isSticky>
      <h2>{title}</h2>
      <p class="muted" ref={text} tabIndex={0} onKeyDown={(event) => event.key === 'Tab' && event.preventDefault()}>
        {detail}
      </p>
      <div class="actions">
        <button class="primary" onClick={() => answer(null)}>
          Close <kbd aria-hidden="true">Esc</kbd>
        </button>
      </div>
    </Sheet>
  );
}
