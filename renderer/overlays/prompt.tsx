import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useFocus } from '../focus';
import type { DialogProps } from './answering';
import { Sheet } from './sheet';

const MAX_HISTORY = 100;
const MAX_CANDIDATES = 40;
/** In memory only: what is typed at a prompt is not written to disk. */
const histories = new Map<string, string[]>();

function commonStart([first = '', ...others]: string[]): string {
  let length = 0;
  while (length < first.length && others.every((word) => word[length] === first[length])) length++;
  return first.slice(0, length);
}

export function Prompt({
  dialog: { title, initial = '', history: historyName, completions = [] },
  answer,
}: DialogProps<'prompt'>): JSX.Element {
  const field = useFocus<HTMLInputElement>();
  const candidates = useSignal<string[]>([]);
  const history = histories.get(historyName ?? '') ?? [];
  const stepsBack = useRef(0);
  const draft = useRef('');
  // As in tmux, typing goes on from the end of what is there.
  useLayoutEffect(() => field.current?.setSelectionRange(initial.length, initial.length), []);

  function complete(input: HTMLInputElement): void {
    const caret = input.selectionStart ?? 0;
    const start = input.value.lastIndexOf(' ', caret - 1) + 1;
    const found = completions.filter((word) => word.startsWith(input.value.slice(start, caret)));
    candidates.value = found.length > 1 ? found.slice(0, MAX_CANDIDATES) : [];
    if (found.length > 0)
      input.setRangeText(found.length === 1 ? `${found[0]} ` : commonStart(found), start, caret, 'end');
  }

  function browseHistory(input: HTMLInputElement, step: number): void {
    if (stepsBack.current === 0) draft.current = input.value;
    stepsBack.current = Math.max(0, Math.min(stepsBack.current + step, history.length));
    input.value = history[history.length - stepsBack.current] ?? draft.current;
  }

  function submit({ value }: HTMLInputElement): void {
    if (historyName !== undefined && value !== '') {
      histories.set(historyName, [...history.filter((entry) => entry !== value), value].slice(-MAX_HISTORY));
    }
    answer(value);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const input = field.current!;
    const caret = input.selectionStart ?? 0;
    const moveCaret = (to: number): void => input.setSelectionRange(to, to);
    const actions: Record<string, () => void> = {
      Enter: () => submit(input),
      Tab: () => complete(input),
      ArrowUp: () => browseHistory(input, 1),
      ArrowDown: () => browseHistory(input, -1),
      'Ctrl+p': () => browseHistory(input, 1),
      'Ctrl+n': () => browseHistory(input, -1),
      'Ctrl+u': () => (input.value = ''),
      'Ctrl+w': () => input.setRangeText('', input.value.slice(0, caret).search(/\S*\s*$/), caret, 'end'),
      'Ctrl+k': () => (input.value = input.value.slice(0, caret)),
      'Ctrl+b': () => moveCaret(Math.max(caret - 1, 0)),
      'Ctrl+f': () => moveCaret(caret + 1),
      'Ctrl+a': () => moveCaret(0),
      'Ctrl+e': () => moveCaret(input.value.length),
      'Ctrl+c': () => answer(null),
    };
    const action = actions[`${event.ctrlKey ? 'Ctrl+' : ''}${event.key}`];
    if (!action || event.isComposing) return;
    event.preventDefault();
    action();
  }

  return (
    <Sheet label={title} onCancel={() => answer(null)}>
      <label class="field">
        {title}
        <input ref={field} defaultValue={initial} onKeyDown={onKeyDown} />
      </label>
      {candidates.value.length > 0 && (
        <p class="candidates muted" role="status">
          {candidates.value.join('  ')}
        </p>
      )}
    </Sheet>
  );
}
