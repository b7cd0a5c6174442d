import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { WindowState } from '../../shared/model/actions';
import { mostPressing } from '../../shared/model/overview';
import { count } from '../../shared/text/text';
import { perform } from '../commands/context';
import { commandHandler, commandHint } from '../commands/run';
import { isRenamingTab } from '../commands/tab';
import { useFocus } from '../focus';
import { IconButton } from '../icons';
import { PaneButtons } from '../panes/pane-view';
import { showMenu } from '../state/menu';
import { hostColor, pressingNeeds } from '../state/overview';
import { focused, focusedId, sessions, type Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { useOverflow } from './overflow';
import { Tab } from './tab';

/** Lies over the selected tab; a list of tabs may hold nothing else. */
function RenameField({ session }: { session: Session }): JSX.Element {
  const field = useFocus<HTMLInputElement>();
  const isDone = useRef(false);
  const { window, box } = useMemo(() => {
    return {
      window: session.activeWindow.value,
      box: document.querySelector('.tab[aria-selected="true"]')?.getBoundingClientRect(),
    };
  }, []);

  function finish(name = ''): void {
    if (isDone.current) return;
    isDone.current = true;
    isRenamingTab.value = false;
    if (!window || name === '' || name === window.name) return;
    perform({ kind: 'renameTab', window: window.id, name }, session).catch(showError);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    finish(event.key === 'Enter' ? field.current?.value : '');
  }

  return (
    <input
      ref={field}
      class="rename"
      aria-label="Tab name"
      data-keeps-focus
      defaultValue={window?.name}
      style={box && { left: box.left, top: box.top, width: Math.max(box.width, 140), height: box.height }}
      onKeyDown={onKeyDown}
      onBlur={() => finish(field.current?.value)}
    />
  );
}

function SessionChip({ session }: { session: Session }): JSX.Element {
  const { state, host, name, question } = session.info.value;
  const isFocused = focused.value === session;
  const onClick =
    isFocused && state === 'attached' ? commandHandler('session.switch') : () => (focusedId.value = session.id);
  return (
    <button
      class={`chip ${question ? 'asking' : state}`}
      style={{ '--host': hostColor(host) }}
      aria-current={isFocused}
      aria-label={`${session.label}, ${state}`}
      title={`${session.label} · ${state}`}
      onMouseDown={(event) => event.preventDefault()}
      onClick={onClick}
    >
      <span class="light" />
      {host !== null && <span class="host">{host}</span>}
      <span class="name">{name || (host === null ? 'tmux' : '')}</span>
    </button>
  );
}

/** A tab keeps its element as it moves. A window's second tab needs a key of its own. */
function keyOf(window: WindowState, all: WindowState[]): string {
  return `${window.id} ${all.filter(({ id }) => id === window.id).indexOf(window)}`;
}

function NeedCount(): JSX.Element | null {
  const { length } = pressingNeeds.value;
  if (length === 0) return null;
  const label = `${count(length, 'pane')} ${length === 1 ? 'needs' : 'need'} you`;
  return (
    <button
      class="need-count"
      aria-label={label}
      title={`${label}. ${commandHint('view.nextAttention')}`}
      onMouseDown={(event) => event.preventDefault()}
      onClick={commandHandler('view.nextAttention')}
    >
      <span class={`state ${mostPressing(pressingNeeds.value.map(({ attention }) => attention))}`}>{length}</span>
    </button>
  );
}

function showAppMenu(event: MouseEvent): void {
  const { right, bottom } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  showMenu('app', right, bottom);
}

export function TabBar(): JSX.Element {
  const session = focused.value;
  const { strip, isCrowded, hasMore, hasEarlier } = useOverflow(sessions.value.map(({ id }) => id));
  return (
    <nav
      class="tab-bar"
      aria-label="Sessions and tabs"
      style={{ '--host': hostColor(session?.info.value.host ?? null) }}
    >
      <IconButton icon="sidebar" label={commandHint('view.sidebar')} onClick={commandHandler('view.sidebar')} />
      <div
        ref={strip}
        class={`tab-strip${hasMore ? ' has-more' : ''}${hasEarlier ? ' has-earlier' : ''}`}
        onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
      >
        {sessions.value.map((one) => (
          <div class="tab-group" key={one.id}>
            {!one.isShell && <SessionChip session={one} />}
            {one.windows.value.length > 0 && (
              <div class="tabs" role="tablist" aria-label={one.label}>
                {one.windows.value.map((window, _, all) => (
                  <Tab key={keyOf(window, all)} session={one} window={window} />
                ))}
              </div>
            )}
          </div>
        ))}
      </div>
      {isCrowded && <IconButton icon="down" label={commandHint('view.goTo')} onClick={commandHandler('view.goTo')} />}
      {session?.isLive && <IconButton icon="plus" label={commandHint('tab.new')} onClick={commandHandler('tab.new')} />}
      <div class="tools">
        <NeedCount />
        {session?.info.value.state === 'attached' && <PaneButtons />}
        <IconButton icon="search" label={commandHint('view.palette')} onClick={commandHandler('view.palette')} />
        <IconButton icon="menu" label="Menu" onClick={showAppMenu} />
      </div>
      {isRenamingTab.value && session && <RenameField session={session} />}
    </nav>
  );
}
