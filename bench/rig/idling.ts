import { setTimeout as delay } from 'node:timers/promises';
import type { Reading } from '../measure';
import { processorMsOf } from './processes';

/** Chromium collects the garbage of its start during the first half minute. */
export const WIND_DOWN_MS = 40_000;
const IDLE_MS = 30_000;

export const IDLE_TITLE = `Processor time in ${IDLE_MS / 1000} idle seconds`;
export const ONE_PERCENT: Reading = { label: '1% of a core', value: IDLE_MS / 100 };

export async function idleCostOf(label: string, pids: number[]): Promise<Reading> {
  const before = processorMsOf(pids);
  await delay(IDLE_MS);
  return { label, value: processorMsOf(pids) - before };
}
