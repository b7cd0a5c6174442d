import { eastAsianWidth } from 'get-east-asian-width';
import { versionAtLeast } from './tmux-text';
import { isNewerThan } from './unicode-versions';

type Width = 0 | 1 | 2;

/**
 * What joins the cell before it: combining marks (tmux 3.2); also what follows a zero-width joiner (3.3); also any
 * skin tone or flag letter after anything but ASCII (3.4); or those only where they make one emoji (3.6).
 */
export const JOIN_RULES = ['marks', 'joiner', 'modifiers', 'emoji'] as const;
export type JoinRule = (typeof JOIN_RULES)[number];

export function joinRuleOf(tmuxVersion: string): JoinRule {
  if (versionAtLeast(tmuxVersion, 3, 6)) return 'emoji';
  if (versionAtLeast(tmuxVersion, 3, 4)) return 'modifiers';
  return versionAtLeast(tmuxVersion, 3, 3) ? 'joiner' : 'marks';
}

const ZERO_WIDTH = /\p{Mn}|\p{Me}|(?![\u00ad\u0600-\u0605\u06dd\u070f\u08e2])\p{Cf}|[\u1160-\u11ff\ud7b0-\ud7ff]/u;
const SKIN_TONE_BASE = /\p{Emoji_Modifier_Base}/u;
// Unicode 16 made these symbols wide; the C libraries that servers run mostly predate it.
const NARROW_ON_SERVERS = /[\u2630-\u2637\u268a-\u268f\u{1d300}-\u{1d376}]/u;
const JOINER = 0x200d;
const EMOJI_PRESENTATION = 0xfe0f;

const knownWidths = new Map<number, Width>();

/** The width that a C library's `wcwidth`, and so tmux, gives a character. */
export function cellWidth(codePoint: number): Width {
  if (codePoint < 0xa0) return codePoint < 0x20 || codePoint >= 0x7f ? 0 : 1;
  let width = knownWidths.get(codePoint);
  if (width === undefined) {
    const character = String.fromCodePoint(codePoint);
    if (ZERO_WIDTH.test(character)) width = 0;
    else width = NARROW_ON_SERVERS.test(character) ? 1 : eastAsianWidth(codePoint);
    knownWidths.set(codePoint, width);
  }
  return width;
}

function widthOnServer(codePoint: number, unicode: number | undefined): Width {
  const width = cellWidth(codePoint);
  if (unicode === undefined || codePoint < 0x2630) return width;
  if (unicode >= 16 && width === 1) return eastAsianWidth(codePoint);
  // tmux has its own list of the emoji that take a skin tone.
  return isNewerThan(unicode, codePoint) && !SKIN_TONE_BASE.test(String.fromCodePoint(codePoint)) ? 1 : width;
}

const Cluster = { Plain: 0, AfterJoiner: 1, HalfFlag: 2, SkinToneBase: 3, Ascii: 4 };

// xterm.js packs a character's properties as: our own state, two bits of width, one bit for "joins the last cell".
const pack = (cluster: number, width: number, joins: boolean): number => (cluster << 3) | (width << 1) | Number(joins);
const widthIn = (packed: number): number => (packed >> 1) & 3;

function properties(rule: JoinRule, codePoint: number, preceding: number, unicode?: number): number {
  if (codePoint < 0x7f) return pack(Cluster.Ascii, 1, false);
  const width = widthOnServer(codePoint, unicode);
  const lastWidth = widthIn(preceding);
  const lastCluster = preceding >> 3;
  const isFlagLetter = codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;
  const takesSkinTone = rule === 'emoji' && codePoint > 0x2600 && SKIN_TONE_BASE.test(String.fromCodePoint(codePoint));
  const cluster = takesSkinTone ? Cluster.SkinToneBase : Cluster.Plain;

  if (lastWidth > 0) {
    if (rule !== 'marks' && codePoint === JOINER) return pack(Cluster.AfterJoiner, lastWidth, true);
    if (lastCluster === Cluster.AfterJoiner) return pack(cluster, lastWidth, true);
    const isSkinTone = codePoint >= 0x1f3fb && codePoint <= 0x1f3ff;
    const modifies =
      rule === 'modifiers'
        ? (isSkinTone || isFlagLetter) && lastCluster !== Cluster.Ascii
        : (isSkinTone && lastCluster === Cluster.SkinToneBase) || (isFlagLetter && lastCluster === Cluster.HalfFlag);
    const joinsEmoji = rule === 'modifiers' || rule === 'emoji';
    if (joinsEmoji && (modifies || codePoint === EMOJI_PRESENTATION)) return pack(Cluster.Plain, 2, true);
    if (width === 0) return pack(Cluster.Plain, lastWidth, true);
  }
  return pack(isFlagLetter ? Cluster.HalfFlag : cluster, width, false);
}

/** The start of the text that fits in so many cells, without splitting what shares a cell. */
export function cropToCells(text: string, cells: number, rule: JoinRule): string {
  let [at, cellStart, used, preceding] = [0, 0, 0, 0];
  for (const character of text) {
    const current = properties(rule, character.codePointAt(0)!, preceding);
    const joins = (current & 1) === 1;
    if (!joins) cellStart = at;
    used += widthIn(current) - (joins ? widthIn(preceding) : 0);
    if (used > cells) return text.slice(0, cellStart);
    at += character.length;
    preceding = current;
  }
  return text;
}

interface WidthProvider {
  version: string;
  wcwidth(codePoint: number): Width;
  charProperties(codePoint: number, preceding: number): number;
}

/** For xterm.js. `unicode` is the newest version that the server knows, where it can be asked. */
export function widthProvider(rule: JoinRule, unicode?: number): WidthProvider {
  return {
    version: unicode === undefined ? rule : `${rule} ${unicode}`,
    wcwidth: (codePoint) => widthOnServer(codePoint, unicode),
    charProperties: (codePoint, preceding) => properties(rule, codePoint, preceding, unicode),
  };
}
