// The kitty graphics protocol, with Unicode placeholders: a picture is sent once, and ordinary cells say where it shows.

export const PLACEHOLDER = '\u{10eeee}';
export const MAX_PICTURE_PIXELS = 32_000_000;
export const MAX_PICTURE_SIDE = 16_384;

/** The protocol's combining marks, as ranges of code points. The nth of them stands for the number n. */
const MARK_RANGES = `
305 30d-30e 310 312 33d-33f 346 34a-34c 350-352 357 35b 363-36f 483-487 592-595 597-599 59c-5a1 5a8-5a9 5ab-5ac 5af
5c4 610-617 657-65b 65d-65e 6d6-6dc 6df-6e2 6e4 6e7-6e8 6eb-6ec 730 732-733 735-736 73a 73d 73f-741 743 745 747
749-74a 7eb-7f1 7f3 816-819 81b-823 825-827 829-82d 951 953-954 f82-f83 f86-f87 135d-135f 17dd 193a 1a17 1a75-1a7c
1b6b 1b6d-1b73 1cd0-1cd2 1cda-1cdb 1ce0 1dc0-1dc1 1dc3-1dc9 1dcb-1dcc 1dd1-1de6 1dfe 20d0-20d1 20d4-20d7 20db-20dc
20e1 20e7 20e9 20f0 2cef-2cf1 2de0-2dff a66f a67c-a67d a6f0-a6f1 a8e0-a8f1 aab0 aab2-aab3 aab7-aab8 aabe-aabf aac1
fe20-fe26 10a0f 10a38 1d185-1d189 1d1aa-1d1ad 1d242-1d244`;

export const NUMBER_MARKS = MARK_RANGES.trim()
  .split(/\s/)
  .flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map((hex) => parseInt(hex, 16));
    return Array.from({ length: last - first + 1 }, (_, offset) => String.fromCodePoint(first + offset));
  });

export interface PictureData {
  /** `file` is PNG, or another format that a browser reads. Raw pixels have 3 or 4 bytes each. */
  format: 'file' | 3 | 4;
  isCompressed: boolean;
  width: number;
  height: number;
  bytes: Uint8Array;
}

/** The box of cells that a picture is fitted into. 0 leaves that side to the picture's own size. */
export interface VirtualPlacement {
  id: number;
  cols: number;
  rows: number;
}

/** A picture without its data. The serial changes when the data does. */
export interface PictureInfo {
  id: number;
  serial: number;
  placements: VirtualPlacement[];
}

export function isSafeSize({ width, height }: { width: number; height: number }): boolean {
  return (
    Math.min(width, height) > 0 && Math.max(width, height) <= MAX_PICTURE_SIDE && width * height <= MAX_PICTURE_PIXELS
  );
}
