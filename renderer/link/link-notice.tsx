import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { count } from '../../shared/text/text';
import { commandHandler } from '../commands/run';
import { focusPane, useFocus } from '../focus';
import type { Session } from '../state/sessions';
import { inform } from '../state/toasts';
import { LoginProgress, QuestionView } from './question';
import { RestoreNotice, RestoreOffer } from './restore-offer';

function Countdown({ until }: { until: number | undefined }): JSX.Element {
  const now = useSignal(Date.now());
  useEffect(() => {
    now.value = Date.now();
    const timer = setInterval(() => (now.value = Date.now()), 500);
    return () => clearInterval(timer);
  }, [until]);
  const seconds = Math.ceil(((until ?? 0) - now.value) / 1000);
  return <>{seconds > 0 ? `Trying again in ${seconds} s.` : 'Reconnecting…'}</>;
}

function Reconnecting({ session }: { session: Session }): JSX.Element {
  const { problem, retryAt } = session.info.value;
  const dropped = session.droppedKeys.value;
  // One of its buttons may have the focus when it goes.
  useEffect(() => focusPane, []);
  return (
    <div class="link-notice banner floating-card" role="alert">
      <span class="spinner" />
      <div class="words">
        <h2>Offline · {problem?.title}</h2>
        {problem?.detail && <p>{problem.detail}</p>}
        <p>
          <Countdown until={retryAt} />{' '}
          {dropped > 0 ? <strong>{count(dropped, 'key')} not sent.</strong> : 'Keys typed now are not sent.'}
        </p>
      </div>
      <div class="actions">
        <button onClick={commandHandler('session.detach')}>Give up</button>
        <button class="primary" onClick={commandHandler('session.reconnect')}>
          Retry now
        </button>
      </div>
    </div>
  );
}

/** The card takes the focus, not its button: keys still meant for the pane must not start a new session. */
function Closed({ session, place }: { session: Session; place: string }): JSX.Element {
  const card = useFocus<HTMLDivElement>();
  const { problem, offer } = session.info.value;
  if (offer) {
    return (
      <div class="link-notice centered offering floating-card" role="alert" tabIndex={-1} ref={card}>
        <h2>{problem?.title}</h2>
        <RestoreOffer offer={offer}>
          <>
            <button onClick={commandHandler('session.close')}>Close</button>
            <button onClick={commandHandler('session.reconnect')}>{problem?.retry}</button>
          </>
        </RestoreOffer>
      </div>
    );
  }
  return (
    <div class={`link-notice ${place} floating-card`} role="alert" tabIndex={-1} ref={card}>
      <div class="words">
        <h2>{problem?.title}</h2>
        {problem?.detail && <p>{problem.detail}</p>}
      </div>
      <div class="actions">
        {problem?.retry && (
          <button class="primary" onClick={commandHandler('session.reconnect')}>
            {problem.retry}
          </button>
        )}
        <button onClick={commandHandler('session.connect')}>Connect…</button>
        <button onClick={commandHandler('session.close')}>Close</button>
      </div>
    </div>
  );
}

/** The link may be back before the user has looked up from the keyboard. */
function useDroppedKeysToast(session: Session): void {
  const dropped = useRef(0);
  const { isLive } = session;
  if (!isLive) dropped.current = session.droppedKeys.value;
  useEffect(() => {
    if (!isLive || dropped.current === 0) return;
    inform(`Connected again. Not sent: ${count(dropped.current, 'key')} typed while offline.`);
    dropped.current = 0;
  }, [isLive]);
}

/** What a connection says while it is not simply working. Panes that it had stay readable beneath. */
export function LinkNotice({ session }: { session: Session }): JSX.Element | null {
  useDroppedKeysToast(session);
  const { state, question, host, loginText } = session.info.value;
  const place = session.windows.value.length > 0 ? 'banner' : 'centered';
  if (question) return <QuestionView session={session} question={question} />;
  if (loginText && host !== null) return <LoginProgress session={session} text={loginText} />;
  if (state === 'reconnecting') return <Reconnecting session={session} />;
  if (state === 'closed') return <Closed session={session} place={place} />;
  if (state !== 'connecting') return <RestoreNotice session={session} />;
  return (
    <div class={`link-notice connecting ${place} floating-card`} role="status">
      <span class="spinner" />
      <h2>{host === null ? 'Attaching to tmux…' : `Connecting to ${host}…`}</h2>
      <button onClick={commandHandler('session.detach')}>Cancel</button>
    </div>
  );
}
