import type { JSX } from 'preact';
import type { Question } from '../../shared/model/connection';
import { count } from '../../shared/text/text';
import { main } from '../bridge';
import { useFocus } from '../focus';
import { Picker } from '../overlays/picker';
import { Sheet } from '../overlays/sheet';
import { TYPED } from '../state/overlay';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { LoginText } from './login-text';

interface QuestionProps<Kind> {
  session: Session;
  question: Question & { kind: Kind };
}

function reply(session: Session, text: string | null): void {
  const connection = session.id;
  (text === null ? main.ask('detach', { connection }) : main.ask('answer', { connection, text })).catch(showError);
}

function SessionQuestion({ session, question: { sessions } }: QuestionProps<'session'>): JSX.Element {
  const names = sessions.length > 0 ? sessions.map(({ name }) => name) : ['main'];
  const choices = names.map((label, index) => ({
    label,
    detail: sessions[index] ? count(sessions[index].windows, 'window') : 'new session',
  }));
  const answer = (value: string | null): void =>
    reply(session, value === null ? null : value.startsWith(TYPED) ? value.slice(TYPED.length) : names[Number(value)]!);
  return (
    <Picker
      title={`Pick a session on ${session.info.value.host ?? 'this computer'}, or type a new name`}
      choices={choices}
      fromQuery={(name) => (names.includes(name) ? undefined : { label: `New session “${name}”` })}
      answer={answer}
    />
  );
}

/** The answer goes straight to ssh, and is kept nowhere. */
function LoginQuestion({ session, question }: QuestionProps<'secret' | 'text' | 'hostKey'>): JSX.Element {
  const field = useFocus<HTMLInputElement>();
  const cancel = (): void => reply(session, null);
  const isHostKey = question.kind === 'hostKey';
  const { host, state } = session.info.value;
  const submit = (): void => reply(session, field.current?.value || (isHostKey ? 'yes' : ''));
  // A stray Enter must neither trust an unknown host nor end the login.
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === 'Enter' && !(isHostKey && field.current?.value === '')) submit();
  };
  return (
    <Sheet label={`Log in to ${host}`} onCancel={cancel} isSticky>
      <h2>{isHostKey ? `Trust ${host}?` : `Log in to ${host}`}</h2>
      {state === 'reconnecting' && <p class="muted">The connection was lost. Logging in again brings it back.</p>}
      {question.context && <LoginText text={question.context} />}
      <label class="field">
        {question.prompt}
        <input
          ref={field}
          type={question.kind === 'secret' ? 'password' : 'text'}
          placeholder={isHostKey ? 'yes, or the fingerprint' : undefined}
          onKeyDown={onKeyDown}
        />
      </label>
      <div class="actions">
        <button onClick={cancel}>Cancel</button>
        <button class="primary" onClick={submit}>
          {isHostKey ? 'Trust and connect' : 'Continue'}
        </button>
      </div>
    </Sheet>
  );
}

/** A login that waits for something other than an answer: a browser, a hardware key, or just Enter. */
export function LoginProgress({ session, text }: { session: Session; text: string }): JSX.Element {
  return (
    <div class="link-notice centered floating-card" role="status">
      <div class="words">
        <h2>Logging in to {session.info.value.host}…</h2>
        <LoginText text={text} />
      </div>
      <div class="actions">
        <button onClick={() => reply(session, null)}>Cancel</button>
        <SendEnter session={session} />
      </div>
    </div>
  );
}

function SendEnter({ session }: { session: Session }): JSX.Element {
  return (
    <button class="primary" ref={useFocus<HTMLButtonElement>()} onClick={() => reply(session, '')}>
      Send Enter
    </button>
  );
}

export function QuestionView({ session, question }: { session: Session; question: Question }): JSX.Element {
  if (question.kind === 'session') return <SessionQuestion session={session} question={question} />;
  return <LoginQuestion key={question.context + question.prompt} session={session} question={question} />;
}
