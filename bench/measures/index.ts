import type { Measure } from '../measure';
import { busyKeys } from './busy-keys';
import { flood } from './flood';
import { idle } from './idle';
import { json } from './json';
import { keys } from './keys';
import { launch } from './launch';
import { layouts } from './layouts';
import { localEcho } from './local-echo';
import { longFlood } from './long-flood';
import { lossless } from './lossless';
import { panes } from './panes';
import { parser } from './parser';
import { redraw } from './redraw';
import { restore } from './restore';
import { sidebar } from './sidebar';
import { soak } from './soak';
import { sshFlood } from './ssh-flood';
import { tabs } from './tabs';
import { transfer } from './transfer';
import { windows } from './windows';

/** In the order of the table. */
export const MEASURES: Measure[] = [
  flood,
  lossless,
  redraw,
  keys,
  busyKeys,
  sshFlood,
  localEcho,
  launch,
  tabs,
  panes,
  windows,
  sidebar,
  transfer,
  restore,
  longFlood,
  layouts,
  idle,
  soak,
  parser,
  json,
];
