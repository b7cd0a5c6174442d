import { createReadStream, type Stats } from 'node:fs';
import { lstat, readdir, readlink, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { pack } from 'tar-stream';
import type { HostShell } from './host-shell';
import { Pacer } from './pacer';

export interface TransferControl {
  signal: AbortSignal;
  /** `total` is undefined while it is unknown. */
  progress(done: number, total: number | undefined): void;
}

const MAX_PATH_BYTES = 8192;
const READING = { highWaterMark: 1024 * 1024 };

/** Sets `$private` to a folder of the user's alone, and fails if somebody else has put something in its place. */
export const PRIVATE_FOLDER = `private=${'$'}{TMPDIR:-/tmp}; private=${'$'}{private%/}/mullion-$(id -u); mkdir -m 700 "$private" 2>/dev/null; [ -O "$private" ] && [ ! -L "$private" ] && chmod 700 "$private"`;

/** It gets its name only once it is whole. A size, or a last entry in the archive, tells that from a link that was cut. */
const RECEIVE = String.raw`
dir=$1 stem=$2 extension=$3 size=$4 mode=$5
if [ -z "$dir" ]; then
  ${PRIVATE_FOLDER} || { echo "$private is not a private folder" >&2; exit 1; }
  find "$private" -maxdepth 1 -name 'drop-*' -mmin +1440 -exec rm -rf {} +
  dir=$(mktemp -d "$private/drop-XXXXXX") || exit 1
fi
part=$(mktemp -d "$dir/.mullion-XXXXXX") || exit 1
trap 'rm -rf "$part"' EXIT; trap 'exit 1' HUP INT TERM PIPE
if [ -n "$size" ]; then cat >"$part/data" && [ $(wc -c <"$part/data") -eq "$size" ] && chmod "$mode" "$part/data"
else tar -xof - -C "$part" && [ -e "$part/whole" ]; fi || exit 1
to=${'$'}{dir%/}/$stem$extension n=1
while [ -e "$to" ] || [ -L "$to" ]; do n=$((n + 1)); to=${'$'}{dir%/}/$stem-$n$extension; done
mv -n "$part/data" "$to" && [ ! -e "$part/data" ] && printf %s "$to"`;

/** A copy of `a.tar.gz` is `a-2.tar.gz`. */
export function stemAndExtension(name: string): [string, string] {
  const extension = /(?<=.)(\.tar)?\.\w{1,8}$/s.exec(name)?.[0] ?? '';
  return [name.slice(0, name.length - extension.length), extension];
}

async function* walk(
  path: string,
  name: string,
  stats: Stats,
): AsyncGenerator<{ path: string; name: string; stats: Stats }> {
  yield { path, name, stats };
  if (!stats.isDirectory()) return;
  for (const entry of await readdir(path))
    yield* walk(join(path, entry), `${name}/${entry}`, await lstat(join(path, entry)));
}

/** Links go as links. Pipes, sockets and devices are left out. */
function archiveOf(folder: string, top: Stats): AsyncIterable<Buffer> {
  const archive = pack();
  const fill = async (): Promise<void> => {
    for await (const { path, name, stats } of walk(folder, 'data', top)) {
      const header = { name, mode: stats.mode & 0o777, mtime: stats.mtime };
      if (stats.isDirectory()) archive.entry({ ...header, mode: header.mode | 0o700, type: 'directory' });
      else if (stats.isSymbolicLink()) archive.entry({ ...header, type: 'symlink', linkname: await readlink(path) });
      else if (stats.isFile())
        await pipeline(createReadStream(path, READING), archive.entry({ ...header, size: stats.size }));
    }
    archive.entry({ name: 'whole' }, '');
    archive.finalize();
  };
  fill().catch((error: Error) => archive.destroy(error));
  return archive as AsyncIterable<Buffer>;
}

async function* paced(
  source: AsyncIterable<Uint8Array>,
  { ping }: HostShell,
  sent: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  const pacer = ping && new Pacer(ping);
  let [allowed, done] = [0, 0];
  for await (const chunk of source) {
    for (let at = 0; at < chunk.length;) {
      allowed ||= (await pacer?.next()) ?? Infinity;
      const piece = chunk.subarray(at, at + allowed);
      yield piece;
      allowed -= piece.length;
      at += piece.length;
      sent((done += piece.length));
    }
  }
}

/**
 * Copies a file, a folder or some bytes to the host, and resolves to the path that it got there.
 * @param folder Without it, a new private temporary one.
 */
export async function upload(
  shell: HostShell,
  source: string | { name: string; bytes: Uint8Array },
  folder: string | undefined,
  control: TransferControl,
): Promise<string> {
  const { name, size, mode, data } =
    typeof source === 'string'
      ? await opened(resolve(source))
      : { ...source, size: source.bytes.length, mode: 0o600, data: only(source.bytes) };
  const args = [folder ?? '', ...stemAndExtension(name), String(size ?? ''), mode.toString(8)];
  const input = paced(data, shell, (done) => control.progress(done, size));
  const path = (
    await buffer(
      limited(
        shell.run({ script: RECEIVE, args, input, signal: control.signal }),
        MAX_PATH_BYTES,
        'The host gave an impossible path',
      ),
    )
  ).toString();
  if (path === '') throw new Error('The host did not say where the copy is');
  return path;
}

async function opened(
  path: string,
): Promise<{ name: string; size?: number; mode: number; data: AsyncIterable<Uint8Array> }> {
  const stats = await stat(path);
  const facts = { name: basename(path), mode: stats.mode & 0o777 };
  if (stats.isDirectory()) return { ...facts, data: archiveOf(path, stats) };
  if (!stats.isFile()) throw new Error('It is neither a file nor a folder');
  return { ...facts, size: stats.size, data: lazily(() => createReadStream(path, READING)) };
}

/** A stream that failed before anything read it would throw where nobody catches. */
async function* lazily(open: () => AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* open();
}

export const only = (bytes: Uint8Array): AsyncIterable<Uint8Array> => Readable.from([bytes]);

export async function* limited<Bytes extends Uint8Array>(
  source: AsyncIterable<Bytes>,
  most: number,
  complaint: string,
): AsyncGenerator<Bytes> {
  let size = 0;
  for await (const bytes of source) {
    if ((size += bytes.length) > most) throw new Error(complaint);
    yield bytes;
  }
}
