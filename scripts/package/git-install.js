import { lstatSync, mkdirSync, readlinkSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../lib/paths.js';

/**
 * To install from a git URL, npm clones it and runs a second `npm install` there. That one inherits `--global`, so
 * it replaces the package's global folder with a link to the clone, which is about to be deleted. This puts the
 * folder back. Whatever the first npm had unpacked there is lost, which is why package.json bundles the dependencies:
 * they arrive afterwards, with the package itself.
 */
export function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return;
  const installed = path.join(prefix, 'lib/node_modules/mullion');
  const isLink = lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || path.resolve(realpathSync(path.dirname(installed)), readlinkSync(installed)) !== ROOT) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
