import { signal } from '@preact/signals';
import type { Choice, Dialog } from '../../shared/dialogs';

export interface PickerHooks {
  /** A last choice made from what the user typed. Picking it answers with `TYPED` and the text. */
  fromQuery?: (query: string) => Choice | undefined;
  onHighlight?: (index: number) => void;
}

export interface Overlay extends PickerHooks {
  id: number;
  dialog: Dialog;
  answer: (value: string | null) => void;
}

export const TYPED = 'typed:';

/** There is one at a time; a new one cancels the last. */
export const overlay = signal<Overlay | undefined>(undefined);
let lastId = 0;

export function showDialog(dialog: Dialog, hooks: PickerHooks = {}): Promise<string | null> {
  overlay.peek()?.answer(null);
  return new Promise((resolve) => {
    const id = ++lastId;
    const answer = (value: string | null): void => {
      if (overlay.peek()?.id === id) overlay.value = undefined;
      resolve(value);
    };
    overlay.value = { id, dialog, answer, ...hooks };
  });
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
  entries: Entry[],
  fromQuery?: (query: string) => Entry | undefined,
): Promise<void> {
  const answer = await showDialog({ kind: 'pick', title, choices: entries }, { fromQuery });
  if (answer === null) return;
  await (answer.startsWith(TYPED) ? fromQuery?.(answer.slice(TYPED.length)) : entries[Number(answer)])?.run();
}
