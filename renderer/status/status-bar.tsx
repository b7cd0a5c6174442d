import type { JSX } from 'preact';
import { applyStyle, PLAIN_STYLE } from '../../shared/tmux-styles';
import { isSlowLink } from '../echo/link-speed';
import { armed } from '../keys/tmux-keys';
import { focused, sessions, type Session } from '../state/sessions';
import { cssOf, StyledText } from './styled-text';

function Indicators({ session }: { session: Session }): JSX.Element {
  const window = session.activeWindow.value;
  const { roundTripMs = 0, state, isSilent } = session.link.value;
  return (
    <div class="indicators" role="status">
      {armed.value?.session === session && <span class="pill armed">{armed.value.table}</span>}
      {window && session.details.value?.broadcasting.includes(window.id) && (
        <span class="pill warning">typing in all panes</span>
      )}
      {window?.zoomed && <span class="pill">zoomed</span>}
      {isSilent && <span class="pill warning">not answering</span>}
      {state === 'attached' && !isSilent && isSlowLink(false, roundTripMs) && (
        <span class="pill" title="Round trip to the server">
          {roundTripMs} ms
        </span>
      )}
    </div>
  );
}

export function StatusBar(): JSX.Element | null {
  const session = focused.value;
  if (!session) return null;
  // While any session has a status line the bar stays, so that changing tabs resizes nothing.
  if (sessions.value.every((one) => one.isShell || one.status.value === 'off')) {
    return (
      <footer class="status-float">
        <Indicators session={session} />
      </footer>
    );
  }
  const status = typeof session.status.value === 'object' ? session.status.value : { left: '', right: '', style: '' };
  const base = applyStyle(status.style, PLAIN_STYLE, PLAIN_STYLE);
  return (
    <footer class="status-bar" aria-label="Status line" style={cssOf(base)}>
      <div class="status-left">
        <StyledText text={status.left} base={base} />
      </div>
      <Indicators session={session} />
      <div class="status-right">
        <StyledText text={status.right} base={base} />
      </div>
    </footer>
  );
}
