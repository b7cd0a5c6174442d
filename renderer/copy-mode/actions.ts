import { clamp, comparePositions, type Direction, type Position } from './grid';
import * as motions from './motions';
import { findMatch, matchAt, searchPattern } from './search';
import { regionText, type Region } from './selection';
import type { CopyState } from './state';

export interface CopyOutcome {
  copy?: string;
  /** `copy` goes on the end of the newest buffer instead of into a new one. */
  append?: boolean;
  exit?: boolean;
  /** What tmux's own prompt would have passed to the binding's command by now. */
  answers?: string[];
}

export interface Action {
  run(state: CopyState, argument: string, count: number): CopyOutcome | void;
  /** How to ask for the argument when the binding has none. An incremental action runs as the answer is typed. */
  asks?: { label: string; answer: 'character' | 'line' | 'incremental' };
}

/** tmux's format for the word under the cursor, which its own `*` and `#` bindings search for. */
export const CURSOR_WORD = '#{copy_cursor_word}';

/** Rows of the last page that a page move keeps in view. */
const PAGE_OVERLAP = 2;

const opposite = (direction: Direction): Direction => (direction > 0 ? -1 : 1);

function motion(target: (state: CopyState) => Position): Action {
  return {
    run(state, _, count) {
      for (let done = 0; done < count; done++) {
        const before = state.cursor;
        state.moveTo(target(state));
        if (comparePositions(before, state.cursor) === 0) break;
      }
    },
  };
}

/** An action that a count does not repeat. */
const once = (run: (state: CopyState) => CopyOutcome | void): Action => ({ run });

function sideways(direction: Direction): Action {
  return motion(({ grid, cursor, selectsBlock }) => {
    if (!selectsBlock) return motions.stepOrStay(grid, cursor, direction);
    const x = direction > 0 ? grid.characterEnd(cursor) : grid.characterStart({ x: cursor.x - 1, y: cursor.y });
    return { x, y: cursor.y };
  });
}

function page(direction: Direction, size: 'whole' | 'half'): Action {
  return {
    run(state, _, count) {
      const { rows } = state.terminal;
      const distance = direction * count * Math.max(1, size === 'half' ? Math.floor(rows / 2) : rows - PAGE_OVERLAP);
      state.moveToRow(state.cursor.y + distance);
      state.scrollTo(state.top + distance);
    },
  };
}

const middleOffset = (state: CopyState): number => Math.floor((state.terminal.rows - 1) / 2);

function jump(state: CopyState, wanted: motions.Jump | undefined, count: number): void {
  if (wanted) motion(({ grid, cursor }) => motions.jumpInLine(grid, cursor, wanted)).run(state, '', count);
}

function newJump(label: string, direction: Direction, stopsShort: boolean): Action {
  return {
    asks: { label, answer: 'character' },
    run(state, character, count) {
      state.lastJump = { character, direction, stopsShort };
      jump(state, state.lastJump, count);
    },
  };
}

function wordAtCursor({ grid, cursor }: CopyState): Region {
  const last = motions.wordEdge(grid, cursor, 1, motions.byWords);
  const start = motions.wordEdge(grid, cursor, -1, motions.byWords);
  return { start, end: { x: grid.characterEnd(last), y: last.y }, isBlock: false };
}

function search(state: CopyState, turn: 'onward' | 'back', count: number): void {
  if (state.lastSearch === undefined) return;
  const { pattern } = state.lastSearch;
  state.marksMatches = true;
  const direction = turn === 'onward' ? state.lastSearch.direction : opposite(state.lastSearch.direction);
  // Searching forward, emacs stops after a match, so the next one may begin right at the cursor.
  const stopsAfter = state.modeKeys === 'emacs' && direction > 0;
  for (let done = 0; done < count; done++) {
    const { grid, cursor } = state;
    const isAhead = (start: Position): boolean => direction * comparePositions(start, cursor) >= (stopsAfter ? 0 : 1);
    const match = findMatch(grid, cursor, pattern, direction, isAhead);
    if (match === undefined) {
      state.message = 'Not found';
      return;
    }
    const last = grid.snap({ x: match.end.x - 1, y: match.end.y });
    state.moveTo(stopsAfter ? motions.stepOrStay(grid, last, 1) : match.start);
    if (comparePositions(cursor, state.cursor) === 0) break;
  }
  const { y } = state.cursor;
  if (y < state.top || y > state.bottom) state.scrollTo(y - middleOffset(state));
}

function newSearch(direction: Direction, kind: 'expression' | 'text' | 'incremental'): Action {
  return {
    asks: { label: direction > 0 ? '/' : '?', answer: kind === 'incremental' ? kind : 'line' },
    run(state, argument, count) {
      let pattern = state.lastSearch?.pattern;
      if (argument === CURSOR_WORD) {
        const word = wordAtCursor(state);
        const text = regionText(state.grid, word).trim();
        if (text === '') return;
        pattern = searchPattern(text, false);
        // The word itself is not the match that is wanted.
        if (direction < 0) state.moveTo(word.start);
      } else if (argument !== '') {
        pattern = searchPattern(argument, kind === 'expression');
      }
      state.lastSearch = pattern && { pattern, direction };
      search(state, 'onward', count);
    },
  };
}

function setRectangle(state: CopyState, rectangle: boolean): void {
  state.rectangle = rectangle;
  if (state.selection) state.selection.wholeLines = false;
  state.moveTo(state.cursor);
}

/** The end of the line that is `count - 1` lines below the cursor's. */
function endOfLines({ grid, cursor }: CopyState, count: number): Position {
  let end = grid.lineEnd(cursor.y);
  for (let lines = 1; lines < count && end.y < grid.lastRow; lines++) end = grid.lineEnd(end.y + 1);
  return end;
}

type Source = (state: CopyState, count: number) => Region | undefined;

/** With nothing selected, tmux copies the search match under the cursor. */
const selection: Source = (state) =>
  state.region(state.grid) ?? (state.lastSearch && matchAt(state.grid, state.cursor, state.lastSearch.pattern));
const restOfLine: Source = (state, count) => ({ start: state.cursor, end: endOfLines(state, count), isBlock: false });
const wholeLine: Source = (state, count) => ({
  start: state.grid.lineStart(state.cursor.y),
  end: endOfLines(state, count),
  isBlock: false,
});

/** An action and its `-no-clear` and `-and-cancel` forms. */
function copyActions(name: string, source: Source, use: 'copy' | 'append' = 'copy'): Record<string, Action> {
  const action = (afterwards: 'clear' | 'keep' | 'exit'): Action => ({
    run(state, _, count) {
      const region = source(state, count);
      const text = region ? regionText(state.grid, region) : '';
      const outcome: CopyOutcome = afterwards === 'exit' ? { exit: true } : {};
      if (afterwards !== 'keep') state.selection = undefined;
      if (text === '') return outcome;
      if (use === 'append') outcome.append = true;
      return { copy: text, ...outcome };
    },
  });
  return { [name]: action('clear'), [`${name}-no-clear`]: action('keep'), [`${name}-and-cancel`]: action('exit') };
}

/** A downward action and its `-and-cancel` form, which leaves copy mode at the bottom. */
function downwardActions(name: string, action: Action): Record<string, Action> {
  const cancelling: Action = {
    run(state, argument, count) {
      const wasOnLastRow = state.cursor.y === state.grid.lastRow;
      action.run(state, argument, count);
      const isAtBottom = name === 'cursor-down' ? wasOnLastRow : state.top === state.lastTop;
      return isAtBottom ? { exit: true } : {};
    },
  };
  return { [name]: action, [`${name}-and-cancel`]: cancelling };
}

const CURSOR_ACTIONS: Record<string, Action> = {
  'cursor-left': sideways(-1),
  'cursor-right': sideways(1),
  'cursor-up': { run: (state, _, count) => state.moveToRow(state.cursor.y - count) },
  ...downwardActions('cursor-down', { run: (state, _, count) => state.moveToRow(state.cursor.y + count) }),
  'start-of-line': motion(({ grid, cursor }) => grid.lineStart(cursor.y)),
  'back-to-indentation': motion(({ grid, cursor }) => motions.indentation(grid, cursor)),
  'end-of-line': once((state) => {
    const { grid, cursor } = state;
    state.moveTo(state.selectsBlock ? { x: grid.cols, y: cursor.y } : grid.lineEnd(cursor.y));
    state.goalColumn = Infinity;
  }),
  'next-word': motion(({ grid, cursor }) => motions.nextWord(grid, cursor, motions.byWords)),
  'next-space': motion(({ grid, cursor }) => motions.nextWord(grid, cursor, motions.bySpaces)),
  'next-word-end': motion(({ grid, cursor, modeKeys }) => motions.nextWordEnd(grid, cursor, motions.byWords, modeKeys)),
  'next-space-end': motion(({ grid, cursor, modeKeys }) =>
    motions.nextWordEnd(grid, cursor, motions.bySpaces, modeKeys),
  ),
  'previous-word': motion(({ grid, cursor }) => motions.previousWord(grid, cursor, motions.byWords)),
  'previous-space': motion(({ grid, cursor }) => motions.previousWord(grid, cursor, motions.bySpaces)),
  'next-paragraph': motion(({ grid, cursor }) => motions.paragraphEdge(grid, cursor, 1)),
  'previous-paragraph': motion(({ grid, cursor }) => motions.paragraphEdge(grid, cursor, -1)),
  'next-matching-bracket': motion(({ grid, cursor, modeKeys }) => motions.matchingBracket(grid, cursor, 1, modeKeys)),
  'previous-matching-bracket': motion(({ grid, cursor, modeKeys }) =>
    motions.matchingBracket(grid, cursor, -1, modeKeys),
  ),
  'top-line': motion((state) => ({ x: 0, y: state.top })),
  'middle-line': motion((state) => ({ x: 0, y: state.top + middleOffset(state) })),
  'bottom-line': motion((state) => ({ x: 0, y: state.bottom })),
  'history-top': motion(() => ({ x: 0, y: 0 })),
  'history-bottom': motion(({ grid }) => grid.lineEnd(grid.lastRow)),
  'set-mark': once((state) => void (state.mark = state.cursor)),
  'jump-to-mark': once((state) => {
    const { mark, cursor } = state;
    if (mark === undefined) return;
    state.mark = cursor;
    state.moveTo(mark);
  }),
};

const VIEW_ACTIONS: Record<string, Action> = {
  'page-up': page(-1, 'whole'),
  'halfpage-up': page(-1, 'half'),
  'scroll-up': { run: (state, _, count) => state.scrollTo(state.top - count) },
  ...downwardActions('page-down', page(1, 'whole')),
  ...downwardActions('halfpage-down', page(1, 'half')),
  ...downwardActions('scroll-down', { run: (state, _, count) => state.scrollTo(state.top + count) }),
  'scroll-top': once((state) => state.scrollTo(state.cursor.y)),
  'scroll-middle': once((state) => state.scrollTo(state.cursor.y - middleOffset(state))),
  'scroll-bottom': once((state) => state.scrollTo(state.cursor.y - state.terminal.rows + 1)),
  'goto-line': {
    asks: { label: ':', answer: 'line' },
    run(state, argument) {
      if (!/^\s*\d+\s*$/.test(argument)) {
        state.message = 'Not a line number';
        return;
      }
      // tmux counts lines back from the bottom, as its position indicator does.
      const top = clamp(state.lastTop - Number(argument), 0, state.lastTop);
      state.moveToRow(state.cursor.y + top - state.top);
      state.scrollTo(top);
    },
  },
  'toggle-position': once((state) => void (state.showsPosition = !state.showsPosition)),
  // tmux works on a copy of the pane. This buffer is live, and every action starts by catching up with it.
  'refresh-from-pane': once((state) => state.refresh()),
  cancel: once(() => ({ exit: true })),
};

const SEARCH_ACTIONS: Record<string, Action> = {
  'jump-forward': newJump('Jump forward: ', 1, false),
  'jump-backward': newJump('Jump backward: ', -1, false),
  'jump-to-forward': newJump('Jump to forward: ', 1, true),
  'jump-to-backward': newJump('Jump to backward: ', -1, true),
  'jump-again': { run: (state, _, count) => jump(state, state.lastJump, count) },
  'jump-reverse': {
    run(state, _, count) {
      const { lastJump } = state;
      jump(state, lastJump && { ...lastJump, direction: opposite(lastJump.direction) }, count);
    },
  },
  'search-forward': newSearch(1, 'expression'),
  'search-backward': newSearch(-1, 'expression'),
  'search-forward-text': newSearch(1, 'text'),
  'search-backward-text': newSearch(-1, 'text'),
  'search-forward-incremental': newSearch(1, 'incremental'),
  'search-backward-incremental': newSearch(-1, 'incremental'),
  'search-again': { run: (state, _, count) => search(state, 'onward', count) },
  'search-reverse': { run: (state, _, count) => search(state, 'back', count) },
};

const SELECTION_ACTIONS: Record<string, Action> = {
  'begin-selection': once((state) => void (state.selection = { anchor: state.cursor, wholeLines: false })),
  'stop-selection': once((state) => void (state.selection &&= { head: state.cursor, ...state.selection })),
  'clear-selection': once((state) => void (state.selection = undefined)),
  'select-line': {
    run(state, _, count) {
      state.rectangle = false;
      state.selection = { anchor: state.grid.lineStart(state.cursor.y), wholeLines: true };
      state.moveTo(endOfLines(state, count));
    },
  },
  'select-word': once((state) => {
    const { grid, cursor, modeKeys } = state;
    const last = motions.wordEdge(grid, cursor, 1, motions.byWords);
    state.rectangle = false;
    state.selection = { anchor: motions.wordEdge(grid, cursor, -1, motions.byWords), wholeLines: false };
    state.moveTo(modeKeys === 'vi' ? last : motions.stepOrStay(grid, last, 1));
  }),
  'other-end': once((state) => {
    if (state.selection === undefined) return;
    const { anchor, head = state.cursor, wholeLines } = state.selection;
    state.selection = { anchor: head, wholeLines };
    state.moveTo(anchor);
  }),
  'rectangle-toggle': once((state) => setRectangle(state, !state.rectangle)),
  'rectangle-on': once((state) => setRectangle(state, true)),
  'rectangle-off': once((state) => setRectangle(state, false)),
  ...copyActions('copy-selection', selection),
  ...copyActions('append-selection', selection, 'append'),
  ...copyActions('copy-pipe', selection),
  ...copyActions('copy-line', wholeLine),
  ...copyActions('copy-pipe-line', wholeLine),
  ...copyActions('copy-end-of-line', restOfLine),
  ...copyActions('copy-pipe-end-of-line', restOfLine),
};

/** By the names of tmux's `send-keys -X`. */
export const ACTIONS: ReadonlyMap<string, Action> = new Map(
  Object.entries({ ...CURSOR_ACTIONS, ...VIEW_ACTIONS, ...SEARCH_ACTIONS, ...SELECTION_ACTIONS }),
);
