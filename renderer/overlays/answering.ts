import type { Dialog } from '../../shared/model/dialogs';
import { strokeOf, tmuxKeyName } from '../keys/key-names';
import { isMac } from '../state/appearance';
import type { Overlay } from '../state/overlay';

export interface DialogProps<Kind> {
  dialog: Dialog & { kind: Kind };
  answer: Overlay['answer'];
}

export const keyNameOf = (event: KeyboardEvent): string | undefined => tmuxKeyName(strokeOf(event, false, isMac.value));

/** Answers, and keeps the key from going on to the pane that gets the focus next. */
export function answerWith(event: Event, answer: Overlay['answer'], value: string | null): void {
  event.preventDefault();
  event.stopPropagation();
  answer(value);
}
