import { prepareApp } from './app.js';
import { TEST_PROGRAMS } from './requirements.js';

/**
 * Everything that tests and benchmarks need. Child processes find the runtime in MULLION_ELECTRON, even those that
 * are given a HOME of their own and so cannot see the cache.
 * @param {import('./requirements.js').Requirement[]} [requirements] More system packages.
 */
export async function prepareTests(requirements = []) {
  process.env.MULLION_ELECTRON = await prepareApp([...TEST_PROGRAMS, ...requirements]);
}
