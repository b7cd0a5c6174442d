import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, lstatSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pack, type Headers } from 'tar-stream';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { download, unpack } from './download';
import { LOCAL_SHELL } from './host-shell';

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

/** Downloads 9 MB in paced portions, and calls `meddle` with the original once its size has been read. */
function downloadLargeFile(meddle: (original: string, cancel: () => void) => void) {
  const [folder, to, bytes] = [temporaryFolder(), temporaryFolder(), randomBytes(9e6)];
  const original = join(folder, 'large');
  const canceller = new AbortController();
  const reported: number[] = [];
  writeFileSync(original, bytes);
  const progress = (done: number) => reported.push(done) === 1 && meddle(original, () => canceller.abort());
  const shell = { ...LOCAL_SHELL, ping: () => Promise.resolve() };
  const copying = download(shell, { folder, path: 'large' }, to, { signal: canceller.signal, progress });
  return { copying, to, bytes, reported };
}

it('takes a large file as it was, even if it grows meanwhile', async () => {
  const { copying, bytes, reported } = downloadLargeFile((original) => appendFileSync(original, randomBytes(3e6)));
  expect(readFileSync(await copying).equals(bytes)).toBe(true);
  expect(reported.at(-1)).toBe(bytes.length);
});

it('leaves nothing of a large file that shrinks meanwhile, or is cancelled', async () => {
  const shrunk = downloadLargeFile((original) => truncateSync(original, 6e6));
  await expect(shrunk.copying).rejects.toThrow('less than the whole file');
  const cancelled = downloadLargeFile((_, cancel) => cancel());
  await expect(cancelled.copying).rejects.toThrow();
  expect([readdirSync(shrunk.to), readdirSync(cancelled.to)]).toEqual([[], []]);
});
