import type { JSX } from 'preact';
import { main } from '../bridge';
import { IconButton } from '../icons';
import { dismissToast, toasts, transfers } from '../state/toasts';

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="log" aria-label="Messages">
      {transfers.value.map(({ id, title, done, total }) => (
        <div key={id} class="toast transfer floating-card" aria-live="off">
          <p>
            {title}{' '}
            <span class="muted">
              {megabytes(done)}
              {total !== undefined && ` of ${megabytes(total)}`} MB
            </span>
            {total ? <progress aria-label={title} value={done} max={total} /> : null}
          </p>
          <IconButton icon="close" label="Cancel" onClick={() => main.tell('cancelTransfer', id)} />
        </div>
      ))}
      {toasts.value.map((toast) => (
        <div key={toast.text} class={`toast floating-card ${toast.level}`}>
          <p>{toast.text}</p>
          <IconButton icon="close" label="Dismiss" onClick={() => dismissToast(toast)} />
        </div>
      ))}
    </div>
  );
}
