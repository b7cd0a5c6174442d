import { randomUUID } from 'node:crypto';
import { accessSync, chmodSync, constants, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { linkChain } from './links';

/**
 * Replaces a file so that a reader, or a crash, finds either all of the old content or all of the new.
 * A symbolic link stays a link, permissions are kept, and missing folders are created.
 */
export function writeFileAtomically(path: string, data: string | Uint8Array, newMode?: number): void {
  const target = linkChain(path).at(-1) ?? path;
  const existing = statSync(target, { throwIfNoEntry: false });
  if (existing !== undefined) {
    if (!existing.isFile()) throw new Error(`${path} is not a regular file`);
    // A rename would get round the file's own write protection.
    accessSync(target, constants.W_OK);
  }
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, data, { flag: 'wx', flush: true, mode: existing?.mode ?? newMode });
    if (existing !== undefined) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
