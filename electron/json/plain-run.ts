const EACH_BYTE = 0x01010101;
const SPACES = 0x20 * EACH_BYTE;
const QUOTES = 0x22 * EACH_BYTE;
const BACKSLASHES = 0x5c * EACH_BYTE;
const HIGH_BITS = (0x80 * EACH_BYTE) | 0;

const IS_PLAIN = new Uint8Array(256).fill(1, 0x20, 0x80);
IS_PLAIN[0x22] = IS_PLAIN[0x5c] = 0;

/**
 * The index of the first byte from `start` on that needs a closer look inside a string (a quote, a backslash, a control
 * character or non-ASCII), or the length of the input. `words` is a view of the same bytes.
 */
export function endOfPlainRun(bytes: Uint8Array, words: DataView, start: number): number {
  let index = start;
  for (; index + 4 <= bytes.length; index += 4) {
    // Four bytes at once: each subtraction borrows, and so sets a high bit, only at a byte that it looks for.
    const word = words.getInt32(index, true);
    const found = word | (word - SPACES) | ((word ^ QUOTES) - EACH_BYTE) | ((word ^ BACKSLASHES) - EACH_BYTE);
    if ((found & HIGH_BITS) !== 0) break;
  }
  while (index < bytes.length && IS_PLAIN[bytes[index]!] === 1) index++;
  return index;
}
