import type { Figure } from '../measure';
import { earlyAndLate } from './statistics';

export const MEMORY_SAMPLES = 50;
/** Garbage collection alone moves the total by some percent. */
const FLAT = 1.1;

export function flatMemory(title: string, megabytes: number[]): Figure {
  const { early, late } = earlyAndLate(megabytes);
  return {
    title,
    unit: 'MB',
    ours: { label: 'last fifth', value: late },
    against: { label: 'second fifth', value: early },
    target: ['≤', FLAT],
  };
}
