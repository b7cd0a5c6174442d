/** A seeded source of choices (mulberry32). */
export class Dice {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  repeat(most: number, make: (index: number) => string): string {
    return Array.from({ length: 1 + this.below(most) }, (_, index) => make(index)).join('');
  }
}

const CSI = '\x1b[';
const WORDS = ['tmux', 'pane', 'a', '%end 1 1 1', '%exit', '\\033', '#{pane_id}', 'wrapping-words', '  ', '0123456789'];
const UNICODE = ['é', 'e\u0301', '漢字', '한글', '😀', '🫠', '❤\ufe0f', '👍🏽', '👨‍👩‍👧', '🇯🇵', 'कि', 'ß→∑', '─│┼'];

const words = (dice: Dice, most = 8): string => dice.repeat(most, () => `${dice.pick(WORDS)} `);

function pen(dice: Dice): string {
  const byte = () => dice.below(256);
  const code = dice.pick([
    ...['0', '1', '2', '3', '4', '4:3', '5', '6', '7', '8', '9', '21', '22', '24', '27', '53', '39', '49'],
    ...[`3${dice.below(8)}`, `4${dice.below(8)}`, `9${dice.below(8)}`, `10${dice.below(8)}`, `58;5;${byte()}`],
    ...[`38;5;${byte()}`, `48;5;${byte()}`, `38;2;${byte()};${byte()};${byte()}`, `48:2:${byte()}:${byte()}:${byte()}`],
  ]);
  return `${CSI}${code}m`;
}

const position = (dice: Dice): string => `${CSI}${1 + dice.below(40)};${1 + dice.below(140)}H`;

/** Kinds of output, among them every one that tmux and xterm.js are known to show differently. */
export const OUTPUTS: Record<string, (dice: Dice) => string | Buffer> = {
  lines: (dice) => dice.repeat(60, (line) => `${line} ${words(dice)}\r\n`),
  longLines: (dice) => dice.repeat(6, () => `${words(dice, 60)}\r\n`),
  unfinishedLine: (dice) => words(dice, 30),
  colors: (dice) => `${dice.repeat(30, () => pen(dice) + words(dice, 3) + dice.pick(['', '\r\n']))}${CSI}0m`,
  penLeftSet: (dice) => pen(dice) + words(dice),
  unicode: (dice) => dice.repeat(80, () => dice.pick(UNICODE) + dice.pick(['', ' ', ' ', 'x', '\r\n'])),
  movement: (dice) =>
    dice.repeat(
      12,
      () => position(dice) + words(dice, 2) + dice.pick(['\b\b', '\r', '\t|', '\x1b7', '\x1b8', '\x1bM']),
    ),
  editing: (dice) =>
    dice.repeat(8, () => `${position(dice)}${CSI}${dice.below(3)}${dice.pick([...'KJ@PXLMST'])}${words(dice, 2)}`),
  clearing: (dice) =>
    dice.pick([`${CSI}H${CSI}J`, `${CSI}H${CSI}2J`, `${CSI}2J`, `${CSI}3J`, '\x1bc', `${CSI}!p`]) + words(dice),
  region: (dice) =>
    `${CSI}${1 + dice.below(4)};${5 + dice.below(10)}r${OUTPUTS.lines(dice)}${dice.pick([`${CSI}r`, `${CSI}r`, ''])}`,
  modes: (dice) =>
    `${CSI}${dice.pick(['?6', '4', '?7', '?1', '?25', '?1002', '?2004'])}${dice.pick([...'hll'])}${words(dice, 20)}`,
  fullScreen: (dice) => `${CSI}?1049h${OUTPUTS.movement(dice)}${OUTPUTS.colors(dice)}`,
  leaveFullScreen: (dice) => `${CSI}?1049l${CSI}r${CSI}?6l${CSI}?7h${words(dice)}`,
  lineDrawing: (dice) => `\x1b(0${dice.repeat(40, () => dice.pick([...'lqkxmj']))}\x1b(B\r\n`,
  hidden: (dice) => `\x1bk${words(dice)}\x1b\\\x1b]2;title\x07\x1bPtmux;\x1b\x1b[31mno\x1b\\${words(dice)}`,
  link: (dice) => `\r\n${CSI}2K\x1b]8;;https://example.com/${dice.below(9)}\x1b\\LINK\x1b]8;;\x1b\\\r\n`,
  invalidBytes: (dice) =>
    Buffer.concat([Buffer.from(words(dice)), Buffer.of(0xff, 0x41, 0xe2, 0x94, 0x42, 0xc3, 0x20)]),
};

/** Enough to be sampled instead of streamed. */
export function flood(dice: Dice): string {
  const line = `${pen(dice)}${words(dice, 12)}${CSI}0m`;
  return Array.from({ length: 600_000 / 20 }, (_, number) => `${number} ${line}\r\n`).join('');
}
