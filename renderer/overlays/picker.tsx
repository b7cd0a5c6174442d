import { useSignal } from '@preact/signals';
import fuzzysort from 'fuzzysort';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Choice } from '../../shared/model/dialogs';
import { useFocus } from '../focus';
import { Icon } from '../icons';
import { TYPED, type PickerHooks } from '../state/overlay';
import { ChoiceList, LIST_ID, rowId, stepOf, type Row } from './choice-list';
import { Preview } from './preview';
import { Sheet } from './sheet';

const MAX_ROWS = 200;

interface PickerProps extends PickerHooks {
  title: string;
  choices: Choice[];
  selected?: number;
  answer: (value: string | null) => void;
}

function matchingRows({ choices, fromQuery, selected = 0 }: PickerProps, query: string): Row[] {
  const all = choices.map((choice, index): Row => ({ choice, answer: String(index) }));
  if (query === '') return all.slice(0, selected + MAX_ROWS);
  const results = fuzzysort.go(query, all, { keys: ['choice.label', 'choice.detail'], limit: MAX_ROWS });
  const rows = results.map((result): Row => {
    const label = result[0];
    return {
      ...result.obj,
      marked: label?.indexes.length ? label.highlight((letters) => <mark>{letters}</mark>) : undefined,
    };
  });
  const typed = fromQuery?.(query);
  return typed ? [...rows, { choice: typed, answer: TYPED + query }] : rows;
}

export function Picker(props: PickerProps): JSX.Element {
  const { title, answer, onHighlight } = props;
  const field = useFocus<HTMLInputElement>();
  const [query, highlighted] = [useSignal(''), useSignal(Math.max(props.selected ?? 0, 0))];
  const rows = useMemo(() => matchingRows(props, query.value.trim()), [query.value, props.choices.length]);
  const current = rows[highlighted.value];
  const hasPreviews = props.choices.some(({ preview }) => preview);
  useLayoutEffect(() => current && onHighlight?.(Number(current.answer)), [current?.answer]);

  function onKeyDown(event: KeyboardEvent): void {
    const step = stepOf(event);
    if (event.isComposing || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    const last = rows.length - 1;
    const next = highlighted.value + (step ?? 0);
    if (step === undefined) void (current && answer(current.answer));
    else if (Math.abs(step) === 1) highlighted.value = next < 0 ? last : next > last ? 0 : next;
    else highlighted.value = Math.max(0, Math.min(next, last));
  }

  return (
    <Sheet
      label={title}
      kind={`picker ${onHighlight ? 'previewing' : ''} ${hasPreviews ? 'with-preview' : ''}`}
      onCancel={() => answer(null)}
    >
      <div class="query">
        <Icon name="search" />
        <input
          ref={field}
          role="combobox"
          aria-label={title}
          aria-expanded={rows.length > 0}
          aria-controls={LIST_ID}
          aria-activedescendant={current && rowId(highlighted.value)}
          placeholder={title}
          onKeyDown={onKeyDown}
          onInput={(event) => {
            query.value = event.currentTarget.value;
            highlighted.value = 0;
          }}
        />
      </div>
      {rows.length > 0 ? (
        <ChoiceList label={title} rows={rows} highlighted={highlighted.value} onPick={(row) => answer(row.answer)} />
      ) : (
        <p class="empty muted">Nothing matches</p>
      )}
      {current?.choice.preview && <Preview {...current.choice.preview} />}
    </Sheet>
  );
}
