import path from 'node:path';
import { capture } from '../lib/programs.js';

/**
 * Unpacks to one folder, named like the archive.
 * @param {object} job
 * @param {string} job.unpacked The finished app.
 * @param {string} job.file The archive to write.
 */
export async function buildTarball({ unpacked, file }) {
  const rename = `--transform=s,^\\.,${path.basename(file, '.tar.gz')},`;
  const ownership = ['--owner=0', '--group=0', '--mode=u=rwX,go=rX'];
  await capture('tar', ['--create', '--gzip', '--file', file, rename, ...ownership, '--directory', unpacked, '.']);
}
