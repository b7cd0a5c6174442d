import { ACTIONS, type Action, type CopyOutcome } from './actions';
import { clamp, comparePositions, Grid, type CopyTerminal, type ModeKeys, type Position, type RowRange } from './grid';
import { buildCopyKeymap, normalizeKey, PLACEHOLDER, type Binding } from './keymaps';
import { matchesInLine, searchPattern } from './search';
import { regionRanges } from './selection';
import { CopyState } from './state';

export type { CopyOutcome };

/** Keeps a held digit key from freezing the window with a repeated search. */
const MAX_COUNT = 9999;
const CANCEL_KEYS = ['Escape', 'C-c', 'C-g'];

/** Where tmux has the mode, in rows of our buffer. */
export interface CopyPlace {
  top: number;
  cursor: Position;
  selection?: { start: Position; end: Position };
  rectangle: boolean;
  search?: string;
}

/** An action that is waiting for its argument. */
interface Question {
  action: Action;
  answer: string;
  count: number;
  /** Where an incremental search starts again after each edit, and returns to when it is cancelled. */
  origin: Position;
}

function typedCharacter(key: string): string | undefined {
  if (key === 'Space') return ' ';
  return /^\P{Cc}\p{M}*$/u.test(key) ? key : undefined;
}

function editAnswer(answer: string, key: string): string {
  if (key === 'BSpace' || key === 'C-h') return answer.replace(/\P{M}\p{M}*$/u, '');
  if (key === 'C-w') return answer.replace(/\S*\s*$/, '');
  if (key === 'C-u') return '';
  return answer + (typedCharacter(key) ?? '');
}

/** tmux's copy mode on the local buffer. It scrolls the terminal and leaves drawing to its owner. */
export class CopyMode {
  private readonly state: CopyState;
  private readonly keymap: Map<string, Binding>;
  private question: Question | undefined;
  /** The count typed so far; 0 for none. */
  count = 0;

  constructor(
    private readonly terminal: CopyTerminal,
    modeKeys: ModeKeys,
    private readonly serverKeys?: Record<string, Binding>,
  ) {
    this.state = new CopyState(terminal, modeKeys);
    this.keymap = buildCopyKeymap(modeKeys, serverKeys);
  }

  /** `y` is a row of the whole buffer. The end of a full row is shown on its last cell. */
  get cursor(): Position {
    const { x, y } = this.state.cursor;
    return { x: Math.min(x, this.terminal.cols - 1), y };
  }

  /** Whether its prompt takes every key. */
  get isAsking(): boolean {
    return this.question !== undefined;
  }

  /** The search, line number or count that is being typed. */
  get prompt(): string | undefined {
    if (this.question) return `${this.question.action.asks?.label ?? ''}${this.question.answer}`;
    return this.count > 0 ? `Repeat: ${this.count}` : undefined;
  }

  /** A message about the last action, or else the rows scrolled back and the rows of history. */
  get status(): string {
    const { baseY, viewportY } = this.terminal.buffer.active;
    return this.state.message ?? (this.state.showsPosition ? `${baseY - viewportY}/${baseY}` : '');
  }

  /** Takes a key by its name in tmux. */
  press(key: string): CopyOutcome {
    if (this.question) return this.answerWith(this.question, key);
    const binding = this.keymap.get(normalizeKey(key));
    if (this.addToCount(key, binding !== undefined)) return {};
    const count = this.count;
    this.count = 0;
    if (binding === undefined || (count > 0 && key === 'Escape' && !this.serverKeys)) return {};

    const outcome: CopyOutcome = {};
    for (const [action = '', argument] of binding) {
      Object.assign(outcome, this.start(this.adapt(key, action), argument, count || 1));
      if (outcome.exit) break;
    }
    return outcome;
  }

  /** Takes an action by its name in `send-keys -X`. One that lacks its argument prompts for it. */
  run(action: string, argument?: string): CopyOutcome {
    this.question = undefined;
    return this.start(action, argument, 1);
  }

  /** Takes tmux's word for where the keys have led. */
  adopt({ top, cursor, selection, rectangle, search }: CopyPlace): void {
    const { state } = this;
    if (comparePositions(cursor, state.cursor) !== 0) state.goalColumn = undefined;
    Object.assign(state, { top, cursor, rectangle, marksMatches: search !== undefined });
    if (search !== undefined) {
      state.lastSearch = { pattern: searchPattern(search, true), direction: state.lastSearch?.direction ?? 1 };
    }
    const { start, end } = selection ?? {};
    if (start && end) {
      const wholeLines = state.selection?.wholeLines === true && (start.x === 0 || end.x === 0);
      const [anchor, head] = comparePositions(start, cursor) === 0 && !wholeLines ? [end, start] : [start, end];
      state.selection = {
        anchor,
        wholeLines,
        head: wholeLines || comparePositions(head, cursor) === 0 ? undefined : head,
      };
    } else {
      state.selection = undefined;
    }
    state.reveal();
  }

  /** The selected cells in the rows from `top` to `bottom`, both included. */
  selectedRanges(top: number, bottom: number): RowRange[] {
    const grid = new Grid(this.terminal);
    const region = this.state.region(grid);
    return region ? regionRanges(grid, region, top, bottom).filter(({ from, to }) => to > from) : [];
  }

  /** The cells that match the last search, in the rows from `top` to `bottom`, both included. */
  matchRanges(top: number, bottom: number): RowRange[] {
    const pattern = this.state.lastSearch?.pattern;
    if (pattern === undefined || !this.state.marksMatches) return [];
    const grid = new Grid(this.terminal);
    const ranges: RowRange[] = [];
    for (let y = grid.lineStart(top).y; y <= Math.min(bottom, grid.lastRow); y = grid.lastRowOfLine(y) + 1) {
      for (const match of matchesInLine(grid, y, pattern)) ranges.push(...regionRanges(grid, match, top, bottom));
    }
    return ranges;
  }

  /** Follows text that has moved down by `rows`, which is negative when rows were trimmed from the top. */
  shift(rows: number): void {
    const { lastRow } = new Grid(this.terminal);
    const moved = ({ x, y }: Position): Position => ({ x: y + rows < 0 ? 0 : x, y: clamp(y + rows, 0, lastRow) });
    const { state, question } = this;
    state.cursor = moved(state.cursor);
    state.mark &&= moved(state.mark);
    if (question) question.origin = moved(question.origin);
    if (state.selection) {
      state.selection.anchor = moved(state.selection.anchor);
      state.selection.head &&= moved(state.selection.head);
    }
  }

  /** With no selection, tmux's `v` and Escape appear to do nothing, so where there is no tmux they do what a vi user expects. */
  private adapt(key: string, action: string): string {
    if (this.serverKeys || this.state.selection) return action;
    if (key === 'v' && action === 'rectangle-toggle') return 'begin-selection';
    return key === 'Escape' && action === 'clear-selection' ? 'cancel' : action;
  }

  private addToCount(key: string, isBound: boolean): boolean {
    const firstDigit = this.state.modeKeys === 'vi' ? /^[1-9]$/ : /^M-[1-9]$/;
    const isDigit = this.count > 0 ? /^(M-)?\d$/.test(key) : !isBound && firstDigit.test(key);
    if (isDigit) this.count = Math.min(this.count * 10 + Number(key.at(-1)), MAX_COUNT);
    return isDigit;
  }

  private start(name: string, argument: string | undefined, count: number): CopyOutcome {
    const action = ACTIONS.get(name);
    // tmux may know it, and will say what it did.
    if (action === undefined) return {};
    this.state.refresh();
    if (action.asks === undefined || (argument !== undefined && !PLACEHOLDER.test(argument))) {
      return this.perform(action, argument ?? '', count);
    }
    this.question = { action, answer: '', count, origin: this.state.cursor };
    this.state.message = undefined;
    return action.asks.answer === 'incremental' ? { answers: ['='] } : {};
  }

  private perform(action: Action, argument: string, count: number): CopyOutcome {
    this.state.message = undefined;
    const outcome = action.run(this.state, argument, count) ?? {};
    this.state.reveal();
    return outcome;
  }

  private answerWith(question: Question, key: string): CopyOutcome {
    const { action, answer, count } = question;
    this.state.refresh();
    if (action.asks?.answer === 'character') {
      this.question = undefined;
      const character = typedCharacter(key);
      return character === undefined ? {} : { ...this.perform(action, character, count), answers: [character] };
    }

    const isIncremental = action.asks?.answer === 'incremental';
    if (CANCEL_KEYS.includes(key) || (key === 'BSpace' && answer === '' && !this.serverKeys)) {
      this.question = undefined;
      if (isIncremental && !this.serverKeys) this.returnTo(question.origin);
      return {};
    }
    if (key === 'Enter' || key === 'C-j') {
      this.question = undefined;
      if (isIncremental) return answer === '' && !this.serverKeys ? this.perform(action, answer, count) : {};
      return { ...this.perform(action, answer, count), answers: [answer] };
    }

    question.answer = editAnswer(answer, key);
    return isIncremental ? this.searchIncrementally(question, key, question.answer !== answer) : {};
  }

  private searchIncrementally(question: Question, key: string, wasEdited: boolean): CopyOutcome {
    if (key === 'C-s' || key === 'C-r') {
      const name = key === 'C-s' ? 'search-forward-incremental' : 'search-backward-incremental';
      question.action = ACTIONS.get(name) ?? question.action;
      const answers = [(key === 'C-s' ? '+' : '-') + question.answer];
      return { ...this.perform(question.action, question.answer, 1), answers };
    }
    if (!wasEdited) return {};
    this.returnTo(question.origin);
    const outcome = question.answer === '' ? {} : this.perform(question.action, question.answer, 1);
    return { ...outcome, answers: [`=${question.answer}`] };
  }

  private returnTo(position: Position): void {
    this.state.message = undefined;
    this.state.moveTo(position);
    this.state.reveal();
  }
}
