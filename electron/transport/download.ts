import { createWriteStream } from 'node:fs';
import { copyFile, mkdir, mkdtemp, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { extract } from 'tar-stream';
import type { HostJob, HostShell } from './host-shell';
import { BLOCK_BYTES, Pacer } from './pacer';
import { stemAndExtension, type TransferControl } from './upload';

/** A path on a host, as the user gave it, and the folder that it is relative to. */
export interface HostPath {
  folder: string;
  path: string;
}

const WRITING = { flags: 'wx', highWaterMark: 1024 * 1024 };
const MAX_HEADER_BYTES = 64;
const LARGE_BLOCK_BYTES = 256 * 1024;
/** Below this, starting a process to write the file costs more than it saves. */
const POUR_BYTES = 4 * 1024 * 1024;

/** Sets `$file` from the arguments FOLDER and PATH. */
export const FIND_FILE = `case $2 in "~/"*) file=$HOME/${'$'}{2#??};; /*) file=$2;; *) file=$1/$2;; esac`;

/** Prints a line with a file's size or the word `folder`, then the data. Each line of input allows more: the size of a block, and how many. */
const SEND = String.raw`
${FIND_FILE}
exec 3<&0 4>&1
paced() {
  while read -r size blocks <&3; do
    said=$(LC_ALL=C dd bs="$size" count="$blocks" 2>&1 >&4) || { echo "$said" | head -n 1 >&2; return 1; }
    case $said in 0+0*) return 0;; esac
  done
  return 1
}
if [ -d "$file" ]; then cd "$file" && echo folder && { COPYFILE_DISABLE=1 tar -cf - . || kill $$; } | paced
elif [ -f "$file" ]; then wc -c <"$file" && paced <"$file"
else echo "There is no such file or folder" >&2; exit 1; fi`;

async function* allowances({ ping }: HostShell): AsyncGenerator<Uint8Array> {
  if (!ping) yield Buffer.from(`${LARGE_BLOCK_BYTES} 2000000000\n1 1\n1 1\n`);
  else
    for (const pacer = new Pacer(ping); ;) {
      const bytes = await pacer.next();
      const size = bytes >= 4 * LARGE_BLOCK_BYTES ? LARGE_BLOCK_BYTES : BLOCK_BYTES;
      yield Buffer.from(`${size} ${Math.floor(bytes / size)}\n`);
    }
}

/**
 * `size` is undefined for a folder, whose data is an archive.
 * @param fd A file to which `use` writes a plain file's data, each piece before it asks for the next.
 */
async function receive<Result>(
  shell: HostShell,
  { folder, path }: HostPath,
  control: TransferControl,
  use: (size: number | undefined, data: AsyncIterable<Buffer>) => Promise<Result>,
  fd?: number,
): Promise<Result> {
  const job: HostJob = { script: SEND, args: [folder, path], input: allowances(shell), signal: control.signal };
  const output = shell.run(job)[Symbol.asyncIterator]();
  try {
    let start = Buffer.alloc(0);
    while (!start.includes('\n')) {
      const next = await output.next();
      if (next.done || start.length > MAX_HEADER_BYTES) throw new Error('The host did not send it');
      start = Buffer.concat([start, next.value]);
    }
    const header = start.toString('latin1', 0, start.indexOf('\n'));
    const size = header === 'folder' ? undefined : Number(header);
    let done = 0;
    if (fd !== undefined && size !== undefined && size > POUR_BYTES)
      job.sink = { fd, size, grown: (bytes) => control.progress((done = bytes), size) };
    async function* data(): AsyncGenerator<Buffer> {
      for (
        let next: IteratorResult<Buffer> = { value: start.subarray(header.length + 1) };
        !next.done;
        next = await output.next()
      ) {
        // A file that grows meanwhile is taken as it was.
        const bytes = next.value.subarray(0, (size ?? Infinity) - done);
        control.progress((done += bytes.length), size);
        if (bytes.length > 0) yield bytes;
      }
      if (size !== undefined && done !== size) throw new Error('The host sent less than the whole file');
    }
    return await use(size, data());
  } finally {
    await output.return?.();
  }
}

/** Makes files and folders only. With no link among them, no name can lead out of `root`. */
export async function unpack(archive: AsyncIterable<Buffer>, root: string): Promise<void> {
  const inside = (name: string): string => {
    if (name.startsWith('/') || name.split('/').includes('..'))
      throw new Error('The host sent a name outside the folder');
    return join(root, name);
  };
  const entries = extract();
  const write = async (): Promise<void> => {
    for await (const entry of entries) {
      const { name, type, mode = 0, linkname } = entry.header;
      const path = inside(name);
      await mkdir(type === 'directory' ? path : dirname(path), { recursive: true });
      if (type === 'link') await copyFile(inside(linkname ?? ''), path);
      if (type === 'file') await pipeline(entry, createWriteStream(path, { ...WRITING, mode: (mode & 0o755) | 0o600 }));
      else entry.resume();
    }
  };
  await mkdir(root);
  await Promise.all([pipeline(archive, entries), write()]);
}

async function moveToFreeName(from: string, isFolder: boolean, folder: string, name: string): Promise<string> {
  const [stem, extension] = stemAndExtension(name);
  for (let number = 1; ; number++) {
    const path = join(folder, number === 1 ? name : `${stem}-${number}${extension}`);
    try {
      await (isFolder ? mkdir(path) : writeFile(path, '', { flag: 'wx' }));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      throw error;
    }
    await rename(from, path);
    return path;
  }
}

/** Copies a file or a folder into a local folder, and resolves to its path there. It has its name only once it is whole. */
export async function download(
  shell: HostShell,
  source: HostPath,
  to: string,
  control: TransferControl,
): Promise<string> {
  const name = posix.basename(posix.resolve('/', source.folder, source.path)) || 'download';
  const part = await mkdtemp(join(to, '.mullion-'));
  const drafts = { file: join(part, 'file'), folder: join(part, 'folder') };
  try {
    const file = await open(drafts.file, 'wx');
    const save = async (size: number | undefined, data: AsyncIterable<Buffer>): Promise<'file' | 'folder'> => {
      await (size === undefined ? unpack(data, drafts.folder) : writeFile(file, data));
      return size === undefined ? 'folder' : 'file';
    };
    const kind = await receive(shell, source, control, save, file.fd).finally(() => file.close());
    return await moveToFreeName(drafts[kind], kind === 'folder', to, name);
  } finally {
    await rm(part, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function readHostFile(
  shell: HostShell,
  source: HostPath,
  mostBytes: number,
  signal: AbortSignal,
): Promise<Buffer> {
  return receive(shell, source, { signal, progress: () => undefined }, (size, data) => {
    if (size === undefined || size > mostBytes) throw new Error('It is a folder, or too large');
    return buffer(data);
  });
}
