import { readFileSync, statSync } from 'node:fs';

export interface TextEncoding {
  name: 'utf-8' | 'utf-16le' | 'utf-16be';
  byteOrderMark: boolean;
}

const PLAIN_UTF8: TextEncoding = { name: 'utf-8', byteOrderMark: false };

function detectEncoding(bytes: Uint8Array): TextEncoding {
  const startsWith = (...prefix: number[]): boolean => prefix.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) {
    throw new Error('the file is UTF-32; save it as UTF-8');
  }
  if (startsWith(0xef, 0xbb, 0xbf)) return { name: 'utf-8', byteOrderMark: true };
  if (startsWith(0xff, 0xfe)) return { name: 'utf-16le', byteOrderMark: true };
  if (startsWith(0xfe, 0xff)) return { name: 'utf-16be', byteOrderMark: true };
  // Our files start with an ASCII character, and in UTF-16 half of that is a zero byte.
  if (bytes[0] !== 0 && bytes[1] === 0) return { name: 'utf-16le', byteOrderMark: false };
  if (bytes[0] === 0 && bytes.length > 1) return { name: 'utf-16be', byteOrderMark: false };
  return PLAIN_UTF8;
}

/** The text of a UTF-8 or UTF-16 file, without its byte-order mark. Throws rather than guess at a legacy code page. */
export function decodeTextFile(bytes: Uint8Array): string {
  const { name } = detectEncoding(bytes);
  try {
    return new TextDecoder(name, { fatal: true }).decode(bytes);
  } catch (error) {
    const [validPart = ''] = new TextDecoder(name).decode(bytes).split('\ufffd', 1);
    const line = validPart.split(/\r\n?|\n/).length;
    throw new Error(`line ${line} is not valid ${name.toUpperCase()}; save the file as UTF-8`, { cause: error });
  }
}

export function encodeTextFile(text: string, encoding: TextEncoding): Uint8Array {
  const marked = encoding.byteOrderMark ? `\ufeff${text}` : text;
  if (encoding.name === 'utf-8') return Buffer.from(marked, 'utf8');
  const littleEndian = Buffer.from(marked, 'utf16le');
  return encoding.name === 'utf-16le' ? littleEndian : littleEndian.swap16();
}

/** Looks before it reads: a named pipe would block for ever, and a huge file would fill the memory. */
export function readTextFile(path: string, maxBytes: number): { text: string; encoding: TextEncoding } {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  if (stats.size > maxBytes) throw new Error(`it has ${stats.size} bytes, and the limit is ${maxBytes}`);
  const bytes = readFileSync(path);
  return { text: decodeTextFile(bytes), encoding: detectEncoding(bytes) };
}
