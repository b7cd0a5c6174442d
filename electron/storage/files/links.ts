import { readlinkSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** Linux gives up after as many. */
const MAX_LINKS = 40;

function linkTarget(path: string): string | undefined {
  try {
    // A relative target starts from where the link really is, which differs when its folder is a link too.
    return resolve(realpathSync(dirname(path)), readlinkSync(path));
  } catch {
    return undefined;
  }
}

/** The path, then each path that it leads to as a symbolic link. Unlike with `realpath`, the last need not exist. */
export function linkChain(path: string): string[] {
  const chain: string[] = [];
  let next: string | undefined = resolve(path);
  while (next !== undefined && chain.length <= MAX_LINKS) {
    chain.push(next);
    next = linkTarget(next);
  }
  return chain;
}
