import type { JSX } from 'preact';
import { main } from '../bridge';
import { showError } from '../state/toasts';

/** What ssh or the host printed during a login. Its links open on a click. */
export function LoginText({ text }: { text: string }): JSX.Element {
  const open = (event: MouseEvent, url: string): void => {
    event.preventDefault();
    main.ask('openLink', { url }).catch(showError);
  };
  return (
    <pre class="login-text">
      {text.split(/(https?:\/\/[^\s"'<>]*[^\s"'<>.,;:)])/).map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <a href={part} onClick={(event) => open(event, part)}>
            {part}
          </a>
        ),
      )}
    </pre>
  );
}
