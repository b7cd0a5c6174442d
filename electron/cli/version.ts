import { existsSync } from 'node:fs';
import path from 'node:path';
import { version } from '../../package.json';

/** The set-up leaves this file beside the fallback runtime's executable, and packages carry it along. */
const FALLBACK_MARKER = 'FALLBACK-RUNTIME.txt';

/** What `--version` prints. A package has its runtime built in, and names that too. */
export function versionText(): string {
  const product = `mullion ${version}`;
  const { electron } = process.versions;
  if (!electron) return product;
  const isFallback = existsSync(path.join(path.dirname(process.execPath), FALLBACK_MARKER));
  return `${product} (Electron ${electron}${isFallback ? ', fallback runtime: not for release' : ''})`;
}
