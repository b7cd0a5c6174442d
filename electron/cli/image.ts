import { randomInt } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { safeSizeOf } from '../../shared/model/picture-size';
import { NUMBER_MARKS, PLACEHOLDER } from '../../shared/model/pictures';
import type { GridSize } from '../../shared/model/session';
import { errorMessage } from '../../shared/text/text';
import { writeOut, type Streams } from './streams';

/** A usual cell, in pixels. The terminal keeps the picture's proportions within whatever box this gives. */
const CELL = { width: 8, height: 17 };
const CHUNK_LENGTH = 4096;
const MAX_FILE_BYTES = 48 * 1024 * 1024;

/** What prints a picture file as kitty's Unicode placeholders, at its own size or as large as fits. */
export function pictureText(bytes: Buffer, room: GridSize, isInTmux: boolean, id = randomInt(1, 2 ** 24)): string {
  const size = safeSizeOf(bytes);
  if (!size) throw new Error('it is no PNG, JPEG, GIF, WebP or AVIF, or has more than 32 million pixels');
  const [cols, rows] = [size.width / CELL.width, size.height / CELL.height];
  const scale = Math.min(
    1,
    Math.min(room.cols, NUMBER_MARKS.length) / cols,
    Math.min(room.rows, NUMBER_MARKS.length) / rows,
  );
  const [across, down] = [cols, rows].map((cells) => NUMBER_MARKS.slice(0, Math.max(1, Math.round(cells * scale)))) as [
    string[],
    string[],
  ];
  const data = bytes.toString('base64');
  let text = '';
  for (let at = 0; at < data.length; at += CHUNK_LENGTH) {
    const keys = at === 0 ? `a=T,U=1,f=100,i=${id},c=${across.length},r=${down.length},` : '';
    const command = `\x1b_G${keys}q=2,m=${Number(at + CHUNK_LENGTH < data.length)};${data.slice(at, at + CHUNK_LENGTH)}\x1b\\`;
    text += isInTmux ? `\x1bPtmux;${command.replaceAll('\x1b', '\x1b\x1b')}\x1b\\` : command;
  }
  const color = `\x1b[38;2;${id >> 16};${(id >> 8) & 255};${id & 255}m`;
  return (
    text +
    down.map((row) => `${color}${across.map((column) => PLACEHOLDER + row + column).join('')}\x1b[39m\n`).join('')
  );
}

export async function runImage(files: string[], { stdout }: Streams): Promise<void> {
  const { columns, rows } = stdout as Partial<NodeJS.WriteStream>;
  const room = { cols: columns || 80, rows: Math.max(1, (rows || 24) - 2) };
  for (const file of files) {
    let text: string;
    try {
      const stats = statSync(file);
      if (!stats.isFile() || stats.size > MAX_FILE_BYTES) throw new Error('it is no file, or larger than 48 MiB');
      text = pictureText(readFileSync(file), room, process.env.TMUX !== undefined);
    } catch (cause) {
      throw new Error(`cannot show ${file}: ${errorMessage(cause)}`, { cause });
    }
    await writeOut(stdout, text);
  }
}
