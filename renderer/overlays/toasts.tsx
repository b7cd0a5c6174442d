import type { JSX } from 'preact';
import { IconButton } from '../icons';
import { dismissToast, toasts } from '../state/toasts';

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="log" aria-label="Messages">
      {toasts.value.map((toast) => (
        <div key={toast.text} class={`toast floating-card ${toast.level}`}>
          <p>{toast.text}</p>
          <IconButton icon="close" label="Dismiss" onClick={() => dismissToast(toast)} />
        </div>
      ))}
    </div>
  );
}
