import { useSignal, type Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { useFocus } from '../focus';
import { IconButton } from '../icons';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { Finder } from './finder';
import { Cells } from './layers';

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
  const [query, caseSensitive, regex] = [useSignal(''), useSignal(false), useSignal(false)];
  const finder = useMemo(() => new Finder(terminal.xterm), []);
  useLayoutEffect(() => () => finder.dispose(), []);
  useLayoutEffect(
    () => finder.find(query.value, { isExpression: regex.value, ignoreCase: !caseSensitive.value }),
    [query.value, caseSensitive.value, regex.value],
  );
  const close = (): void => void (terminal.isFinding.value = false);
  function onKeyDown(event: KeyboardEvent): void {
    const toggle = event.altKey ? { KeyC: caseSensitive, KeyR: regex }[event.code] : undefined;
    if (toggle) toggle.value = !toggle.value;
    else if (event.key === 'Escape') close();
    else if (event.key === 'Enter' && event.target === field.current) finder.step(event.shiftKey ? -1 : 1);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div class="layer">
        {finder.marks.value.map(({ y, from, to, isCurrent }) => (
          <Cells kind={isCurrent ? 'match current' : 'match'} x={from} y={y} width={to - from} />
        ))}
      </div>
      <div class="find floating-card" role="search" data-keeps-focus onKeyDown={onKeyDown}>
        <input
          ref={field}
          aria-label="Find in pane"
          placeholder="Find"
          onInput={(event) => (query.value = event.currentTarget.value)}
        />
        <span class="muted" role="status">
          {finder.summary}
        </span>
        <Toggle label="Match case (Alt+C)" state={caseSensitive}>
          Aa
        </Toggle>
        <Toggle label="Regular expression (Alt+R)" state={regex}>
          .*
        </Toggle>
        <IconButton icon="up" label="Older match (Enter)" onClick={() => finder.step(1)} />
        <IconButton icon="down" label="Newer match (Shift+Enter)" onClick={() => finder.step(-1)} />
        <IconButton icon="close" label="Close (Escape)" onClick={close} />
      </div>
    </>
  );
}
