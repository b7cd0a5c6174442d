/** The emoji that each recent Unicode added. To a server whose C library is older, they are one cell wide. */
const ADDED_IN = new Map([
  [
    13,
    '1f972 1f6d6-1f6d7 1f6fb-1f6fc 1f90c 1f977-1f978 1f9a3-1f9a4 1f9ab-1f9ad 1f9cb 1fa74 1fa83-1fa86 1fa96-1faa8 1fab0-1fab6 1fac0-1fac2 1fad0-1fad6',
  ],
  [
    14,
    '1fae0-1fae7 1f6dd-1f6df 1f7f0 1f979 1f9cc 1fa7b-1fa7c 1faa9-1faac 1fab7-1faba 1fac3-1fac5 1fad7-1fad9 1faf0-1faf6',
  ],
  [15, '1fae8 1f6dc 1fa75-1fa77 1fa87-1fa88 1faad-1faaf 1fabb-1fabd 1fabf 1face-1facf 1fada-1fadb 1faf7-1faf8'],
  [16, '1fae9 1fa89 1fa8f 1fabe 1fac6 1fadc 1fadf'],
  [17, '1faea 1f6d8 1fa8a 1fa8e 1fac8 1facd 1faef'],
]);

const VERSION_OF = new Map(
  [...ADDED_IN].flatMap(([version, ranges]) =>
    ranges.split(' ').flatMap((range) => {
      const [first = 0, last = first] = range.split('-').map((hex) => parseInt(hex, 16));
      return Array.from({ length: last - first + 1 }, (_, offset) => [first + offset, version] as const);
    }),
  ),
);

const OLDEST = 12;
export const UNICODE_VERSIONS = [OLDEST, ...ADDED_IN.keys()];

export const isNewerThan = (unicode: number, codePoint: number): boolean => (VERSION_OF.get(codePoint) ?? 0) > unicode;

const SAMPLES = [...ADDED_IN.values()].map((ranges) => String.fromCodePoint(parseInt(ranges, 16)));

/** The width of one emoji of each version. Before 3.4, tmux hangs for good when it measures one that it does not know. */
export const UNICODE_FORMAT = `#{?#{m/r:^(next-)?(3[.]([4-9]|[1-9][0-9])|[4-9][.]),#{version}},${SAMPLES.map((sample) => `#{w:#{l:${sample}}}`).join('')},}`;

/** The newest Unicode that a server knows, from its answer to `UNICODE_FORMAT`. */
export function parseUnicodeVersion(widths: string): number | undefined {
  return /^[12]+$/.test(widths) ? OLDEST + `${widths}1`.indexOf('1') : undefined;
}
