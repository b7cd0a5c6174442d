export function cutAt(bytes: Buffer, cuts: number[]): Buffer[] {
  const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
  return ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
}

/** As tmux escapes `%output`. */
export function escapeOutput(bytes: Uint8Array): Buffer {
  const escape = (byte: number) =>
    byte < 0x20 || byte === 0x5c ? [...Buffer.from(`\\${byte.toString(8).padStart(3, '0')}`)] : [byte];
  return Buffer.from([...bytes].flatMap(escape));
}
