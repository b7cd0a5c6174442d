import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pack, type Headers } from 'tar-stream';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { unpack } from './download';

function archiveOf(...headers: Headers[]): AsyncIterable<Buffer> {
  const archive = pack();
  for (const header of headers) archive.entry(header, '');
  archive.finalize();
  return archive;
}

it('refuses a name or a hard link that leads out of the folder', async () => {
  for (const header of [
    { name: '../escaped' },
    { name: 'a/../../escaped' },
    { name: 'copy', type: 'link', linkname: '../secret' } as const,
  ]) {
    const folder = temporaryFolder();
    await expect(unpack(archiveOf(header), join(folder, 'root'))).rejects.toThrow('outside the folder');
    expect(readdirSync(folder)).toEqual(['root']);
  }
});

it('makes no symbolic link, so nothing is written through one', async () => {
  const folder = temporaryFolder();
  await unpack(
    archiveOf({ name: 'out', type: 'symlink', linkname: folder }, { name: 'out/escaped' }),
    join(folder, 'root'),
  );
  expect([existsSync(join(folder, 'escaped')), lstatSync(join(folder, 'root/out')).isDirectory()]).toEqual([
    false,
    true,
  ]);
});
