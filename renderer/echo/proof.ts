import type { Edit, Field } from './edits';
import { continues, looksAlike, type Row } from './row';

/** Pieces of one write arrive closer together than this, and a person's keys further apart. */
const SEPARATE_ECHO_MS = 10;
/** Masks are punctuation, and so are the ends of prompts. */
const TELLING = /[\p{L}\p{N}]/u;

/** The cursor's row after some output. */
export interface Sighting {
  row: Row;
  at: number;
  /** Counts up, to order sightings and keys that the clock cannot tell apart. */
  serial: number;
}

/** Input from before trust ended. Its echo may still be on the way, and must not be credited to later keys. */
export interface Backlog {
  text: string;
  /** The row in view when that happened. */
  row: Row;
  hasEnter: boolean;
  at: number;
}

export interface Keystroke {
  edit: Edit;
  at: number;
  /** What was in view when it was typed. */
  seen: Sighting;
  backlog: Backlog | undefined;
}

/** A key of a run, at the column where its echo would be. */
interface PlacedKey {
  key: Keystroke;
  text: string;
  x: number;
}

/** A key whose column the cursor was seen at, before the cells from there changed to what was typed. */
interface Witness extends PlacedKey {
  before: Sighting;
}

/** The longest run of keys that ends at `last` and is spelled out just left of the cursor. */
function runEndingAt(keys: Keystroke[], last: number, row: Row): PlacedKey[] {
  const run: PlacedKey[] = [];
  let x = row.cursorX;
  for (let index = last; index >= 0; index--) {
    const key = keys[index];
    if (key?.edit.kind !== 'insert') break;
    x -= key.edit.width;
    if (row.cells[x]?.text !== key.edit.text) break;
    run.unshift({ key, text: key.edit.text, x });
  }
  return run;
}

/** Typing over a suggestion changes only the ink. A change of paper is a highlight that follows the cursor. */
function wasWritten(before: Row, after: Row): boolean {
  return after.cells.slice(before.cursorX, after.cursorX).some((cell, offset) => {
    const old = before.cells[before.cursorX + offset];
    return cell.text !== old?.text || (cell.ink !== old.ink && cell.paper === old.paper);
  });
}

function witnessesOf(run: PlacedKey[], sightings: Sighting[], row: Row, oldest: number): Witness[] {
  return run.flatMap((placed) => {
    const { key, x } = placed;
    if (key.at < oldest) return [];
    // Enter has not arrived while the cursor is in the line that it ended.
    if (key.backlog?.hasEnter && continues(key.backlog.row, row)) return [];
    const before = sightings.findLast((sighting) => sighting.row.cursorX === x && continues(sighting.row, row));
    return before && before.serial >= key.seen.serial && wasWritten(before.row, row) ? [{ ...placed, before }] : [];
  });
}

function isSubsequence(text: string, of: string): boolean {
  let offset = 0;
  return [...text].every((character) => (offset = of.indexOf(character, offset) + 1) > 0);
}

/** The kernel echoes keys typed ahead of a command, at the left edge, until the command turns echo off for a password. */
function isTypeAhead([first]: PlacedKey[], row: Row): boolean {
  return first?.x === 0 && !row.alternate && !row.wrapped && !looksAlike(first.key.seen.row, { ...row, cursorX: 0 });
}

function isConvincing(run: PlacedKey[], witnesses: Witness[], { row, at }: Sighting): boolean {
  const textFrom = (from: number): string => run.flatMap(({ text, x }) => (x >= from ? [text] : [])).join('');
  const [first, ...later] = witnesses;
  if (first === undefined || isTypeAhead(run, row)) return false;
  const echoed = textFrom(first.x);
  if (!TELLING.test(echoed) || isSubsequence(echoed, first.key.backlog?.text ?? '')) return false;

  // Keys typed before the cursor got there could be matched by any output, unless it comes key by key, as typing does.
  if (later.some(({ before }) => at - before.at >= SEPARATE_ECHO_MS)) return true;
  // From the left edge to a punctuation mark is the shape of a prompt.
  if (first.x === 0 && !TELLING.test(run.at(-1)?.text ?? '')) return false;
  return witnesses.some(({ key, before, x }) => looksAlike(key.seen.row, before.row) && TELLING.test(textFrom(x)));
}

/** Text that the echo pushed to the right is the user's own; a suggestion or a right prompt is not pushed. */
function endOfPushedText(before: Row, after: Row): number {
  const distance = after.cursorX - before.cursorX;
  let end = after.cursorX;
  while (end < after.cells.length && after.cells[end]?.text === before.cells[end - distance]?.text) end++;
  while (end > after.cursorX && after.cells[end - 1]?.text === ' ') end--;
  return (after.cells[end]?.text ?? ' ') === ' ' ? end : after.cursorX;
}

/**
 * Looks for proof, in the newest sighting, that the program echoes. Some keys at the start may have been commands, such
 * as vim's `i`, and some at the end may be in flight, so it also finds how many keys the screen accounts for.
 * Keys typed before `oldest` are no evidence.
 */
export function findProof(
  keys: Keystroke[],
  sightings: Sighting[],
  oldest: number,
): { field: Field; keysEchoed: number } | undefined {
  const newest = sightings.at(-1);
  if (newest === undefined) return undefined;
  const { row } = newest;
  const [best, rival] = keys
    .map((_, last) => {
      const run = runEndingAt(keys, last, row);
      return { run, witnesses: witnessesOf(run, sightings, row, oldest), keysEchoed: last + 1 };
    })
    .filter(({ witnesses }) => witnesses.length > 0)
    .sort((a, b) => b.run.length - a.run.length);
  const first = best?.witnesses[0];
  if (!best || !first || best.run.length === rival?.run.length) return undefined;
  if (!isConvincing(best.run, best.witnesses, newest)) return undefined;
  return { field: { row, start: first.x, end: endOfPushedText(first.before.row, row) }, keysEchoed: best.keysEchoed };
}
