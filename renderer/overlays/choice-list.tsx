import type { ComponentChildren, JSX, Ref } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Choice } from '../../shared/model/dialogs';

export interface Row {
  choice: Choice;
  /** The label with the matched letters marked. */
  marked?: ComponentChildren;
  answer: string;
}

interface ChoiceListProps {
  label: string;
  rows: Row[];
  highlighted: number;
  onPick: (row: Row) => void;
  /** For a list that takes the keys itself. */
  focusRef?: Ref<HTMLUListElement>;
  onKeyDown?: (event: KeyboardEvent) => void;
}

export const LIST_ID = 'choices';
export const rowId = (index: number): string => `choice-${index}`;

/** How far a key moves the highlight, if it does. */
export function stepOf({ key, ctrlKey }: KeyboardEvent): number | undefined {
  const steps: Record<string, number> = ctrlKey
    ? { n: 1, j: 1, p: -1, k: -1 }
    : { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };
  return steps[key];
}

export function ChoiceList({ label, rows, highlighted, onPick, focusRef, onKeyDown }: ChoiceListProps): JSX.Element {
  useLayoutEffect(
    () => document.getElementById(rowId(highlighted))?.scrollIntoView({ block: 'nearest' }),
    [highlighted, rows],
  );
  return (
    <ul
      id={LIST_ID}
      class="choices"
      role="listbox"
      aria-label={label}
      ref={focusRef}
      tabIndex={focusRef ? 0 : -1}
      aria-activedescendant={focusRef && highlighted >= 0 ? rowId(highlighted) : undefined}
      onKeyDown={onKeyDown}
      onMouseDown={(event) => event.preventDefault()}
    >
      {rows.map((row, index) => (
        <li
          id={rowId(index)}
          role="option"
          class={row.choice.startsGroup ? 'starts-group' : undefined}
          aria-selected={index === highlighted}
          aria-disabled={row.choice.disabled}
          onClick={() => row.choice.disabled || onPick(row)}
        >
          <span class="label">{row.marked ?? row.choice.label}</span>
          {row.choice.detail && <span class="muted">{row.choice.detail}</span>}
          {row.choice.keys && <kbd>{row.choice.keys}</kbd>}
        </li>
      ))}
    </ul>
  );
}
