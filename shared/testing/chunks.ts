import fc from 'fast-check';

/** Sizes for `chunked`. Zero is among them, because a source may hand over an empty chunk. */
export const chunkSizes = fc.array(fc.nat(9), { maxLength: 8 }).map((sizes) => [...sizes, 1]);

/** Cuts bytes into chunks of the given sizes, over and over. */
export function chunked(bytes: Uint8Array, sizes: readonly number[]): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += chunks.at(-1)!.length) {
    chunks.push(bytes.subarray(start, start + sizes[chunks.length % sizes.length]!));
  }
  return chunks;
}

export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));
}
