import { signal } from '@preact/signals';

/** How many gestures still wait for tmux. Keys typed meanwhile wait too, so they reach the pane or prompt meant. */
export const holds = signal(0);

export async function holdKeysDuring<Result>(work: Promise<Result>): Promise<Result> {
  holds.value++;
  try {
    return await work;
  } finally {
    holds.value--;
  }
}
