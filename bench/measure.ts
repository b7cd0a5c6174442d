import type { Requirement } from '../scripts/setup/requirements.js';
import type { Rig } from './rig/rig';

export interface Reading {
  label: string;
  value: number;
}

/** One row of the table: Mullion's reading over another, and the bound on that ratio. */
export interface Figure {
  title: string;
  unit: 'ms' | 'MB' | 'MB/s';
  ours: Reading;
  against: Reading;
  target: ['≤' | '<' | '≥', number];
  /** Hoped for, not promised. */
  isAim?: boolean;
}

export interface Context {
  rig: Rig;
  rounds: number;
  floodMinutes: number;
}

export interface Measure {
  name: string;
  /** System packages beyond those of the tests. */
  requirements?: Requirement[];
  run(context: Context): Promise<Figure[]>;
}
