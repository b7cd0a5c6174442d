/** tmux said something that cannot be followed safely; the client leaves rather than guess. */
export class ProtocolError extends Error {}

export const CONTROL_MODE_ENTRY = Buffer.from('\x1bP1000p', 'latin1');

/** The number in `%1`, `@1`, `$1` or `1`. */
export function parseId(text: string | undefined): number {
  const digits = /^[%@$]?(\d+)$/.exec(text ?? '')?.[1];
  const id = Number(digits);
  if (!Number.isSafeInteger(id)) throw new ProtocolError(`"${text?.slice(0, 40) ?? ''}" is not a usable id`);
  return id;
}

/** How many bytes at the end of `bytes` could be the start of `marker`. */
export function partialMarkerLength(bytes: Buffer, marker: Buffer): number {
  for (let length = Math.min(marker.length - 1, bytes.length); length > 0; length--) {
    if (marker.compare(bytes, bytes.length - length, bytes.length, 0, length) === 0) return length;
  }
  return 0;
}

const BACKSLASH = 0x5c;
const ZERO = 0x30;

/** Results are cut from a shared slab, because allocating each one costs more than decoding it. */
const SLAB_BYTES = 256 * 1024;
let slab = Buffer.alloc(0);
let slabUsed = 0;

/** Undoes the `\ooo` escapes of `%output` and `capture-pane -C`. */
export function decodeOctal(source: Uint8Array, start = 0, end = source.length): Buffer {
  if (slabUsed + end - start > slab.length) {
    slab = Buffer.allocUnsafe(Math.max(SLAB_BYTES, end - start));
    slabUsed = 0;
  }
  const decoded = slab;
  const first = slabUsed;
  let length = first;
  for (let at = start; at < end; at++) {
    let byte = source[at]!;
    if (byte === BACKSLASH && at + 3 < end) {
      const high = source[at + 1]! - ZERO;
      const middle = source[at + 2]! - ZERO;
      const low = source[at + 3]! - ZERO;
      if (((high | middle | low) & ~7) === 0) {
        byte = (high << 6) | (middle << 3) | low;
        at += 3;
      }
    }
    decoded[length++] = byte;
  }
  slabUsed = length;
  return decoded.subarray(first, length);
}
