import { computed, signal } from '@preact/signals';
import { overlay } from '../state/overlay';
import { focused, type Session } from '../state/sessions';

interface Hold {
  session: Session | undefined;
  isOverdue: boolean;
  /** It holds keys from the stand-in's popups too. */
  isStrict: boolean;
}

/** After this long, the user is told why keys do nothing, and may stop waiting. */
const OVERDUE_MS = 1500;

/** The gestures that still wait for tmux, each with its connection. */
const holds = signal<Hold[]>([]);

/** Keys typed during a gesture wait for it, so they reach the pane or prompt meant. A slow one holds only its own. */
const keysAreHeld = computed(() =>
  holds.value.some(
    ({ session, isOverdue }) => session === focused.value || !(isOverdue || session?.info.value.isSilent),
  ),
);

export const holdIsOverdue = computed(() =>
  holds.value.some(({ session, isOverdue }) => isOverdue && session === focused.value),
);

/** Counts the app's commands that have failed. */
export const failedGestures = signal(0);

/** The gestures go on, but keys no longer wait for them. */
export function releaseHolds(): void {
  holds.value = holds.peek().filter(({ session }) => session !== focused.peek());
}

export async function holdKeysDuring<Result>(
  work: Promise<Result>,
  session = focused.peek(),
  isStrict = false,
): Promise<Result> {
  const hold = { session, isOverdue: false, isStrict };
  holds.value = [...holds.peek(), hold];
  const timer = setTimeout(() => {
    hold.isOverdue = true;
    holds.value = [...holds.peek()];
  }, OVERDUE_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    holds.value = holds.peek().filter((other) => other !== hold);
  }
}

/** Whether a key that is typed now must wait. An open dialog or popup is what a gesture waits for, so it gets the keys. */
export const keysMustWait = computed(() => {
  const standIn = focused.value?.standIn.value;
  if (overlay.value) return false;
  if (standIn && (!standIn.takesKeys || holds.value.some(({ isStrict }) => isStrict))) return true;
  return keysAreHeld.value && (standIn?.shows ?? 'panes') === 'panes';
});
