import type { Paint } from '../../../shared/model/session';
import { cropToCells, joinRuleOf } from '../../../shared/text/widths';
import { Fields } from '../protocol/fields';
import { decodeOctal } from '../protocol/protocol';
import type { Command } from '../protocol/quote';

// A variable that the server's version lacks expands to nothing.
// prettier-ignore
const STATE = Fields.of([
  'pane_width', 'pane_height', 'history_size', 'history_limit', 'cursor_x', 'cursor_y', 'cursor_flag',
  'cursor_shape', 'cursor_blinking', 'cursor_colour', 'alternate_on', 'alternate_saved_x', 'alternate_saved_y',
  'scroll_region_upper', 'scroll_region_lower', 'origin_flag', 'insert_flag', 'wrap_flag', 'keypad_flag',
  'keypad_cursor_flag', 'mouse_standard_flag', 'mouse_button_flag', 'mouse_all_flag', 'mouse_sgr_flag',
  'bracket_paste_flag', 'pane_tabs', 'pane_in_mode', 'pane_pid', 'version',
]);

const GRID = ['history_size', 'cursor_x', 'cursor_y', 'pane_pid'] as const;

/** A cheap sign of whether a pane is still as it was captured. */
export const GRID_FORMAT = GRID.map((name) => `#{${name}}`).join(' ');
export const gridOf = (state: PaneState): string => GRID.map((name) => state[name]).join(' ');

export type PaneState = ReturnType<typeof STATE.parse>;

export interface Row {
  /** With escape sequences for colours, which carry over from the row before. */
  text: string;
  /** The next row continues this one. */
  wraps: boolean;
}

export interface Capture {
  state: PaneState;
  /** History, then the screen on show. */
  rows: Row[];
  /** The primary screen, while the alternate one hides it. */
  hiddenRows: Row[];
  /** An escape sequence of which tmux has received only the start. */
  unfinished: Buffer;
}

const ESCAPES = /\x1b\[[\d;:]*m|\x1b\].*?\x1b\\|[\x0e\x0f]/g;

export function plainText(row: string): string {
  return row.replace(ESCAPES, '');
}

/**
 * Rows are captured one by one, which is exact, and again joined and without colours, only to learn which wrap.
 * Replaying the joined form alone would move text wherever a wrapped row is not full.
 */
export function captureCommands(pane: number, kind: Paint['kind'], historyRows: number): Command[] {
  const capture = (...flags: string[]): Command => ['capture-pane', '-p', '-t', `%${pane}`, ...flags];
  const start = ['-S', String(-historyRows)];
  const commands = [['display-message', '-p', '-t', `%${pane}`, STATE.format], capture('-e', '-N', ...start)];
  if (kind !== 'snapshot') return commands;
  return [
    ...commands,
    capture('-e', '-N', '-a', '-q'),
    capture('-J', ...start),
    capture('-J', '-a', '-q'),
    capture('-P', '-C'),
  ];
}

function inkLength(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0x20) length++;
  return length;
}

/** Blanks are left out of the count, since versions pad the two forms differently. */
function markWraps(rows: string[], joinedLines: string[] | undefined): Row[] {
  if (!joinedLines || joinedLines.length === rows.length) return rows.map((text) => ({ text, wraps: false }));
  const lineLengths = joinedLines.map(inkLength).filter((length) => length > 0);
  let nextLine = 0;
  let remaining = 0;
  return rows.map((text) => {
    const length = inkLength(plainText(text));
    if (remaining <= 0 && length > 0) remaining = lineLengths[nextLine++] ?? 0;
    remaining -= length;
    return { text, wraps: remaining > 0 };
  });
}

/** Narrowing a pane without a reflow can cut its last character in two, and a terminal would keep that one's accents. */
function withoutCutCharacter(row: string, { pane_width, version }: PaneState): string {
  if (!/[^\0-\x7f]$/.test(row)) return row;
  const plain = plainText(row);
  const excess = plain.slice(cropToCells(plain, Number(pane_width), joinRuleOf(version)).length);
  return row.endsWith(excess) ? row.slice(0, row.length - excess.length) : row;
}

export function parseCapture([line, rows = [], hidden = [], joined, hiddenJoined, unfinished]: string[][]): Capture {
  const state = STATE.parse(line?.[0]);
  const whole = (row: Row): Row => ({ ...row, text: withoutCutCharacter(row.text, state) });
  return {
    state,
    rows: markWraps(rows, joined).map(whole),
    hiddenRows: markWraps(hidden, hiddenJoined).map(whole),
    unfinished: decodeOctal(Buffer.from(unfinished?.join('') ?? '')),
  };
}

export function describePaint(kind: Paint['kind'], state: PaneState): Paint {
  const historySize = Number(state.history_size);
  return {
    kind,
    cols: Number(state.pane_width),
    // A border title can take a pane's only row. Its screen then still has one.
    rows: Math.max(1, Number(state.pane_height)),
    historySize,
    // At its limit tmux drops the oldest tenth.
    historyTrimmed: historySize >= Math.floor(Number(state.history_limit) * 0.9),
    knowsPasteMode: state.bracket_paste_flag !== '' && state.pane_in_mode === '0',
  };
}
