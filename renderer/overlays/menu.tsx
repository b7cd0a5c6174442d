import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useFocus } from '../focus';
import { answerWith, keyNameOf, type DialogProps } from './answering';
import { ChoiceList, stepOf } from './choice-list';
import { Sheet } from './sheet';

export function Menu({ dialog: { title, choices }, answer }: DialogProps<'menu'>): JSX.Element {
  const list = useFocus<HTMLUListElement>();
  const enabled = [...choices.keys()].filter((index) => !choices[index]!.disabled);
  const position = useSignal(0);
  const highlighted = enabled.at(position.value % enabled.length) ?? -1;
  const onKeyDown = (event: KeyboardEvent): void => {
    const name = keyNameOf(event);
    const picked =
      enabled.find((index) => choices[index]!.keys === name) ?? (name === 'Enter' ? highlighted : undefined);
    const step = stepOf(event) ?? (name === 'j' ? 1 : name === 'k' ? -1 : 0);
    if (picked !== undefined || name === 'q' || name === 'C-c')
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
