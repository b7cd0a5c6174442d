import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Dialog } from '../../shared/dialogs';
import { focusPane, useFocus } from '../focus';
import { IconButton } from '../icons';
import { strokeOf, tmuxKeyName } from '../keys/key-names';
import { boxStyle } from '../panes/cells';
import { TerminalView } from '../panes/terminal-view';
import { overlay, type Overlay } from '../state/overlay';
import { focused, sessionById } from '../state/sessions';
import { loadTerminal } from '../terminal/pool';
import { ChoiceList, stepOf } from './choice-list';
import { Picker } from './picker';
import { Prompt } from './prompt';
import { Sheet } from './sheet';

interface Props<Kind> {
  dialog: Dialog & { kind: Kind };
  answer: Overlay['answer'];
}

const MAX_TEXT_LINES = 10_000;
const keyNameOf = (event: KeyboardEvent): string | undefined => tmuxKeyName(strokeOf(event, false));

/** Answers, and keeps the key from going on to the pane that gets the focus next. */
function answerWith(event: Event, answer: Overlay['answer'], value: string | null): void {
  event.preventDefault();
  event.stopPropagation();
  answer(value);
}

function Confirm({ dialog, answer }: Props<'confirm'>): JSX.Element {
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

function KeyCatcher({
  title,
  kind,
  onKey,
}: {
  title: string;
  kind?: string;
  onKey: (name: string | null) => void;
}): JSX.Element {
  const catcher = useFocus<HTMLParagraphElement>();
  const onKeyDown = (event: KeyboardEvent): void => {
    const name = keyNameOf(event);
    if (name !== undefined && name !== 'Escape') answerWith(event, onKey, name);
  };
  return (
    <Sheet label={title} kind={kind} onCancel={() => onKey(null)}>
      <p ref={catcher} tabIndex={0} onKeyDown={onKeyDown}>
        {title}
      </p>
    </Sheet>
  );
}

function PaneNumbers({ answer }: Props<'paneNumbers'>): JSX.Element {
  const session = focused.value;
  const panes = session?.panesOf(session.activeWindow.value?.id ?? -1) ?? [];
  const typed = useRef('');
  const onKey = (name: string | null): void => {
    if (name !== null && name !== 'Enter') typed.current += name;
    const possible = panes.filter(({ index }) => String(index).startsWith(typed.current));
    if (name !== null && name !== 'Enter' && possible.length > 1) return;
    const pane = name === null ? undefined : panes.find(({ index }) => String(index) === typed.current);
    answer(pane ? String(pane.id) : null);
  };
  return <KeyCatcher title="Type a pane’s number" kind="clear" onKey={onKey} />;
}

function Menu({ dialog: { title, choices }, answer }: Props<'menu'>): JSX.Element {
  const list = useFocus<HTMLUListElement>();
  const enabled = [...choices.keys()].filter((index) => !choices[index]!.disabled);
  const position = useSignal(0);
  const highlighted = enabled.at(position.value % enabled.length) ?? -1;
  const onKeyDown = (event: KeyboardEvent): void => {
    const name = keyNameOf(event);
    const picked =
      enabled.find((index) => choices[index]!.keys === name) ?? (name === 'Enter' ? highlighted : undefined);
    const step = stepOf(event) ?? (name === 'j' ? 1 : name === 'k' ? -1 : 0);
    if (picked !== undefined || name === 'q')
      return answerWith(event, answer, picked === undefined || picked < 0 ? null : String(picked));
    position.value += step;
    if (step !== 0) event.preventDefault();
  };
  const rows = choices.map((choice, index) => ({ choice, answer: String(index) }));
  return (
    <Sheet label={title || 'Menu'} kind="picker menu" onCancel={() => answer(null)}>
      {title && <h2>{title}</h2>}
      <ChoiceList
        label={title || 'Menu'}
        rows={rows}
        highlighted={highlighted}
        focusRef={list}
        onKeyDown={onKeyDown}
        onPick={(row) => answer(row.answer)}
      />
    </Sheet>
  );
}

function Text({ dialog: { title, lines }, answer }: Props<'text'>): JSX.Element {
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

function Popup({ dialog, answer }: Props<'popup'>): JSX.Element | null {
  const session = sessionById(dialog.connection);
  const pane = session?.isLive ? session.panes.value.get(dialog.pane) : undefined;
  useLayoutEffect(() => (pane ? undefined : answer(null)), [pane === undefined]);
  useLayoutEffect(() => () => queueMicrotask(focusPane), []);
  if (!pane) return null;
  const { width, height } = boxStyle(pane);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (pane.dead && /^(Escape|Enter|q|C-c)$/.test(keyNameOf(event) ?? '')) answerWith(event, answer, null);
  };
  return (
    <Sheet label={dialog.title || 'Popup'} kind="popup" onCancel={() => answer(null)} isSticky passesKeys>
      <header>
        <h2>{dialog.title || pane.title || 'Popup'}</h2>
        {pane.dead && <span class="muted">Finished · Esc closes</span>}
        <IconButton icon="close" label="Close the popup" onClick={() => answer(null)} />
      </header>
      <div class="pane" data-pane={pane.id} style={{ width, height }} onKeyDownCapture={onKeyDown}>
        <TerminalView terminal={loadTerminal(dialog)} isActive />
      </div>
    </Sheet>
  );
}

function DialogView({ dialog, answer, fromQuery, onHighlight }: Overlay): JSX.Element | null {
  switch (dialog.kind) {
    case 'pick':
      return <Picker {...dialog} answer={answer} fromQuery={fromQuery} onHighlight={onHighlight} />;
    case 'prompt':
      return <Prompt dialog={dialog} answer={answer} />;
    case 'key':
      return <KeyCatcher title={`${dialog.title}: press a key`} onKey={answer} />;
    case 'confirm':
      return <Confirm dialog={dialog} answer={answer} />;
    case 'menu':
      return <Menu dialog={dialog} answer={answer} />;
    case 'text':
      return <Text dialog={dialog} answer={answer} />;
    case 'paneNumbers':
      return <PaneNumbers dialog={dialog} answer={answer} />;
    case 'popup':
      return <Popup dialog={dialog} answer={answer} />;
  }
}

export function Dialogs(): JSX.Element | null {
  return overlay.value ? <DialogView key={overlay.value.id} {...overlay.value} /> : null;
}
