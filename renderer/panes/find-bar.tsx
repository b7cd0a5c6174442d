import { useSignal, type Signal } from '@preact/signals';
import { SearchAddon, type ISearchOptions } from '@xterm/addon-search';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { useFocus } from '../focus';
import { IconButton } from '../icons';
import { theme } from '../state/appearance';
import type { PaneTerminal } from '../terminal/pane-terminal';

const MAX_HIGHLIGHTS = 1000;

function Toggle({ label, state, children }: { label: string; state: Signal<boolean>; children: string }): JSX.Element {
  return (
    <button
      class="icon-button toggle"
      aria-label={label}
      title={label}
      aria-pressed={state.value}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => (state.value = !state.value)}
    >
      {children}
    </button>
  );
}

export function FindBar({ terminal }: { terminal: PaneTerminal }): JSX.Element {
  const field = useFocus<HTMLInputElement>();
  const [query, count, isBadPattern] = [useSignal(''), useSignal(''), useSignal(false)];
  const [caseSensitive, regex] = [useSignal(false), useSignal(false)];
  const search = useMemo(() => new SearchAddon({ highlightLimit: MAX_HIGHLIGHTS }), []);

  useLayoutEffect(() => {
    terminal.xterm.loadAddon(search);
    search.onDidChangeResults(({ resultIndex, resultCount }) => {
      const total = `${resultCount}${resultCount >= MAX_HIGHLIGHTS ? '+' : ''}`;
      count.value = resultCount === 0 ? 'No matches' : resultIndex < 0 ? total : `${resultIndex + 1} of ${total}`;
    });
    return () => search.dispose();
  }, []);

  function find(direction: 'findPrevious' | 'findNext'): void {
    const { selectionBackground, yellow } = theme.value.palette;
    const options: ISearchOptions = {
      caseSensitive: caseSensitive.value,
      regex: regex.value,
      decorations: {
        matchBackground: selectionBackground,
        activeMatchBorder: yellow,
        matchOverviewRuler: yellow,
        activeMatchColorOverviewRuler: yellow,
      },
    };
    try {
      search[direction](query.value, options);
      isBadPattern.value = false;
    } catch {
      isBadPattern.value = true;
    }
  }

  // The newest output is at the bottom, so a search starts there.
  useLayoutEffect(() => {
    search.clearDecorations();
    terminal.xterm.clearSelection();
    find('findPrevious');
  }, [query.value, caseSensitive.value, regex.value]);

  // After output the addon counts again by itself, even when there is nothing to search for.
  const summary = isBadPattern.value ? 'Bad pattern' : query.value && count.value;
  const close = (): void => void (terminal.isFinding.value = false);
  function onKeyDown(event: KeyboardEvent): void {
    const toggle = event.altKey ? { KeyC: caseSensitive, KeyR: regex }[event.code] : undefined;
    if (toggle) toggle.value = !toggle.value;
    else if (event.key === 'Escape') close();
    else if (event.key === 'Enter' && event.target === field.current)
      find(event.shiftKey ? 'findNext' : 'findPrevious');
    else return;
    event.preventDefault();
  }

  return (
    <div class="find floating-card" role="search" data-keeps-focus onKeyDown={onKeyDown}>
      <input
        ref={field}
        aria-label="Find in pane"
        placeholder="Find"
        onInput={(event) => (query.value = event.currentTarget.value)}
      />
      <span class="muted" role="status">
        {summary}
      </span>
      <Toggle label="Match case (Alt+C)" state={caseSensitive}>
        Aa
      </Toggle>
      <Toggle label="Regular expression (Alt+R)" state={regex}>
        .*
      </Toggle>
      <IconButton icon="up" label="Older match (Enter)" onClick={() => find('findPrevious')} />
      <IconButton icon="down" label="Newer match (Shift+Enter)" onClick={() => find('findNext')} />
      <IconButton icon="close" label="Close (Escape)" onClick={close} />
    </div>
  );
}
