import { signal, type ReadonlySignal } from '@preact/signals';
import type { Choice, Dialog } from '../../shared/model/dialogs';

export interface PickerHooks {
  /** A last choice made from what the user typed. Picking it answers with `TYPED` and the text. */
  fromQuery?: (query: string) => Choice | undefined;
  /** In place of the dialog's own, for a list that may grow at its end. */
  growing?: ReadonlySignal<Choice[]>;
  onHighlight?: (index: number) => void;
}

export interface Overlay extends PickerHooks {
  id: number;
  dialog: Dialog;
  answer: (value: string | null) => void;
}

export const TYPED = 'typed:';

/** There is one at a time; a new one cancels the last, unless it is only output. */
export const overlay = signal<Overlay | undefined>(undefined);
let lastId = 0;
let lastAnswer: Promise<string | null> = Promise.resolve(null);

export function showDialog(dialog: Dialog, hooks: PickerHooks = {}): Promise<string | null> {
  // A background command may print at any time, and must not end a popup or a half-typed prompt.
  if (dialog.kind === 'text' && overlay.peek()) return lastAnswer.then(() => showDialog(dialog, hooks));
  overlay.peek()?.answer(null);
  lastAnswer = new Promise((resolve) => {
    const id = ++lastId;
    const answer = (value: string | null): void => {
      if (overlay.peek()?.id === id) overlay.value = undefined;
      resolve(value);
    };
    overlay.value = { id, dialog, answer, ...hooks };
  });
  return lastAnswer;
}

export async function confirm(title: string, action: string, detail?: string): Promise<boolean> {
  return (await showDialog({ kind: 'confirm', title, action, detail })) !== null;
}

export interface Entry extends Choice {
  run: () => unknown;
}

/** Lets the user pick an entry, and runs it. */
export async function pickAndRun(
  title: string,
  entries: Entry[] | ReadonlySignal<Entry[]>,
  fromQuery?: (query: string) => Entry | undefined,
): Promise<void> {
  const growing = Array.isArray(entries) ? signal(entries) : entries;
  const answer = await showDialog({ kind: 'pick', title, choices: growing.value }, { fromQuery, growing });
  if (answer === null) return;
  await (answer.startsWith(TYPED) ? fromQuery?.(answer.slice(TYPED.length)) : growing.value[Number(answer)])?.run();
}
