import type { JSX } from 'preact';
import { useFocus } from '../focus';
import { IconButton } from '../icons';
import { answerWith, type DialogProps } from './answering';
import { Sheet } from './sheet';

const MAX_TEXT_LINES = 10_000;

export function TextPage({ dialog: { title, lines }, answer }: DialogProps<'text'>): JSX.Element {
  const body = useFocus<HTMLPreElement>();
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'q' || event.key === 'Enter') answerWith(event, answer, null);
    else if (event.key === 'j' || event.key === 'k') body.current?.scrollBy(0, event.key === 'j' ? 40 : -40);
  };
  return (
    <Sheet label={title} kind="wide" onCancel={() => answer(null)}>
      <header>
        <h2>{title}</h2>
        <IconButton icon="close" label="Close (q)" onClick={() => answer(null)} />
      </header>
      <pre ref={body} tabIndex={0} onKeyDown={onKeyDown}>
        {lines.slice(0, MAX_TEXT_LINES).join('\n')}
        {lines.length > MAX_TEXT_LINES && `\n… and ${lines.length - MAX_TEXT_LINES} more lines`}
      </pre>
    </Sheet>
  );
}
