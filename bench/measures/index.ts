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
import { sshFlood } from './ssh-flood';

/** In the order of the table. */
export const MEASURES: Measure[] = [
  flood,
  lossless,
  keys,
  busyKeys,
  sshFlood,
  localEcho,
  launch,
  panes,
  longFlood,
  layouts,
  idle,
  parser,
  json,
];
