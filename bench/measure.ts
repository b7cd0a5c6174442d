import type { Requirement } from '../scripts/setup/requirements.js';
import type { Rig } from './rig/rig';

export interface Reading {
  label: string;
  value: number;
  /** The first and third quartile, where the value is a median. */
  spread?: [number, number];
}

/** One row of the table: Mullion's reading over another, and the bound on that ratio. */
export interface Figure {
  title: string;
  unit: 'ms' | 'MB' | 'MB/s' | 'writes' | 'panes';
  ours: Reading;
  against: Reading;
  /** A row without one only informs. */
  target?: ['≤' | '<' | '≥', number];
}

export interface Context {
  rig: Rig;
  rounds: number;
  floodMinutes: number;
  soakMinutes: number;
}

export interface Measure {
  name: string;
  /** System packages beyond those of the tests. */
  requirements?: Requirement[];
  run(context: Context): Promise<Figure[]>;
}
