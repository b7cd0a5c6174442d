import { LINE_END, type Direction, type Grid, type ModeKeys, type Position } from './grid';

/** tmux's default `word-separators`: ASCII punctuation without the underscore. */
const SEPARATORS = new Set('!"#$%&\'()*+,-./:;<=>?@[\\]^`{|}~');
const OPENING_BRACKETS = ['(', '[', '{'];
const CLOSING_BRACKETS = [')', ']', '}'];

/** Tells the runs of characters apart that a word motion stops between. */
export type Classify = (character: string) => 'blank' | 'separator' | 'word';

export const bySpaces: Classify = (character) => (character === ' ' || character === LINE_END ? 'blank' : 'word');
export const byWords: Classify = (character) => (SEPARATORS.has(character) ? 'separator' : bySpaces(character));

/** The first position from here whose character fails the test, or else the buffer's end. */
function skipWhile(grid: Grid, from: Position, direction: Direction, test: (character: string) => boolean): Position {
  let position = from;
  while (test(grid.characterAt(position))) {
    const next = grid.step(position, direction);
    if (next === undefined) break;
    position = next;
  }
  return position;
}

function skipBlanks(grid: Grid, from: Position, direction: Direction): Position {
  return skipWhile(grid, from, direction, (character) => bySpaces(character) === 'blank');
}

/** The first or last character of the word at a position. A blank is a word by itself. */
export function wordEdge(grid: Grid, from: Position, direction: Direction, classify: Classify): Position {
  const kind = classify(grid.characterAt(from));
  let position = from;
  while (kind !== 'blank') {
    const next = grid.step(position, direction);
    if (next === undefined || classify(grid.characterAt(next)) !== kind) break;
    position = next;
  }
  return position;
}

export function stepOrStay(grid: Grid, from: Position, direction: Direction): Position {
  return grid.step(from, direction) ?? from;
}

export function nextWord(grid: Grid, from: Position, classify: Classify): Position {
  return skipBlanks(grid, stepOrStay(grid, wordEdge(grid, from, 1, classify), 1), 1);
}

/** vi stops on a word's last character, emacs after it. */
export function nextWordEnd(grid: Grid, from: Position, classify: Classify, modeKeys: ModeKeys): Position {
  const start = modeKeys === 'vi' ? stepOrStay(grid, from, 1) : from;
  const last = wordEdge(grid, skipBlanks(grid, start, 1), 1, classify);
  return modeKeys === 'vi' ? last : stepOrStay(grid, last, 1);
}

export function previousWord(grid: Grid, from: Position, classify: Classify): Position {
  return wordEdge(grid, skipBlanks(grid, stepOrStay(grid, from, -1), -1), -1, classify);
}

export function indentation(grid: Grid, from: Position): Position {
  return skipWhile(grid, grid.lineStart(from.y), 1, (character) => character === ' ');
}

/** The empty row beyond this paragraph, or beyond the next one when between two. */
export function paragraphEdge(grid: Grid, from: Position, direction: Direction): Position {
  const limit = direction > 0 ? grid.lastRow : 0;
  let { y } = from;
  while (y !== limit && grid.rowEnd(y) === 0) y += direction;
  while (y !== limit && grid.rowEnd(y) > 0) y += direction;
  return { x: direction > 0 ? grid.rowEnd(y) : 0, y };
}

export interface Jump {
  character: string;
  direction: Direction;
  /** Stop beside the character, as vi's `t` does. */
  stopsShort: boolean;
}

/** Stays where it is if the line has no such character. */
export function jumpInLine(grid: Grid, from: Position, { character, direction, stopsShort }: Jump): Position {
  let previous = from;
  for (let position = grid.step(from, direction); position; position = grid.step(position, direction)) {
    const found = grid.characterAt(position);
    if (found === LINE_END || (direction > 0 && grid.characterAt(previous) === LINE_END)) break;
    // Stopping short of a neighbour would go nowhere, and the jump could never be repeated.
    if (found.normalize() === character.normalize() && !(stopsShort && previous === from)) {
      return stopsShort ? previous : position;
    }
    previous = position;
  }
  return from;
}

function partnerOf(grid: Grid, bracket: Position): Position | undefined {
  const own = grid.characterAt(bracket);
  const direction = OPENING_BRACKETS.includes(own) ? 1 : -1;
  const partner =
    direction > 0 ? CLOSING_BRACKETS[OPENING_BRACKETS.indexOf(own)] : OPENING_BRACKETS[CLOSING_BRACKETS.indexOf(own)];
  if (partner === undefined) return undefined;
  let depth = 0;
  for (let position: Position | undefined = bracket; position; position = grid.step(position, direction)) {
    const character = grid.characterAt(position);
    if (character === own) depth++;
    else if (character === partner && --depth === 0) return position;
  }
  return undefined;
}

/** vi's `%` takes the line's next bracket of either kind; otherwise the bracket is under or beside the cursor. */
export function matchingBracket(grid: Grid, from: Position, direction: Direction, modeKeys: ModeKeys): Position {
  if (modeKeys === 'vi' && direction > 0) {
    const stops = [...OPENING_BRACKETS, ...CLOSING_BRACKETS, LINE_END];
    const first = skipWhile(grid, from, 1, (character) => !stops.includes(character));
    return partnerOf(grid, first) ?? from;
  }
  const wanted = direction > 0 ? OPENING_BRACKETS : CLOSING_BRACKETS;
  const bracket = [from, stepOrStay(grid, from, direction)].find((near) => wanted.includes(grid.characterAt(near)));
  return (bracket && partnerOf(grid, bracket)) ?? from;
}
