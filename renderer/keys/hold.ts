import { computed, signal } from '@preact/signals';
import { focused, type Session } from '../state/sessions';

/** The gestures that still wait for tmux, each with its connection. */
const holds = signal<{ session: Session | undefined }[]>([]);

/** Keys typed during a gesture wait for it, so they reach the pane or prompt meant. A silent link holds only its own. */
export const keysAreHeld = computed(() =>
  holds.value.some(({ session }) => session === focused.value || !session?.link.value.isSilent),
);

export async function holdKeysDuring<Result>(work: Promise<Result>, session = focused.peek()): Promise<Result> {
  const hold = { session };
  holds.value = [...holds.peek(), hold];
  try {
    return await work;
  } finally {
    holds.value = holds.peek().filter((other) => other !== hold);
  }
}
