import { Terminal, type IBuffer, type IBufferCell, type IBufferLine } from '@xterm/xterm';
import type { Paint } from '../../shared/model/session';
import { UNICODE_VERSIONS } from '../../shared/text/unicode-versions';
import { JOIN_RULES, widthProvider } from '../../shared/text/widths';
import { cursorOf } from './buffer-text';

const MODES = [
  'applicationCursorKeysMode',
  'applicationKeypadMode',
  'insertMode',
  'mouseTrackingMode',
  'originMode',
  'wraparoundMode',
] as const;
const SHOWN_BY_BLANKS = ['getBgColor', 'getBgColorMode', 'isInverse', 'isStrikethrough', 'isOverline'] as const;
const SHOWN_BY_TEXT = [
  'getFgColor',
  'getFgColorMode',
  'isBold',
  'isDim',
  'isItalic',
  'isBlink',
  'isInvisible',
] as const;
const MAX_AUDITED_ROWS = 1000;

let scratch: Terminal | undefined;

function cellsMatch(mine: IBufferCell, tmux: IBufferCell, hasLinks: boolean): boolean {
  const text = mine.getChars() || ' ';
  if (text !== (tmux.getChars() || ' ') || mine.getWidth() !== tmux.getWidth()) return false;
  // Not every tmux reports the colour of erased cells.
  if (tmux.getChars() === '' || (mine.isAttributeDefault() && tmux.isAttributeDefault())) return true;
  // xterm.js reports a link as underlined, and not every tmux keeps links.
  if (!mine.isUnderline() !== !tmux.isUnderline() && !(hasLinks && mine.isUnderline())) return false;
  const same = (getter: (typeof SHOWN_BY_BLANKS | typeof SHOWN_BY_TEXT)[number]): boolean =>
    mine[getter]() === tmux[getter]();
  return SHOWN_BY_BLANKS.every(same) && (text === ' ' || SHOWN_BY_TEXT.every(same));
}

/** Compares rows counted from the top of the screen; those of the history are negative. */
function rowsMatch(mine: IBuffer, tmux: IBuffer, from: number, to: number, cols: number, hasLinks: boolean): boolean {
  const [myCell, tmuxCell] = [mine.getNullCell(), tmux.getNullCell()];
  const lineMatches = (myLine: IBufferLine, tmuxLine: IBufferLine): boolean => {
    for (let x = 0; x < cols; x++) {
      if (!myLine.getCell(x, myCell) || !tmuxLine.getCell(x, tmuxCell) || !cellsMatch(myCell, tmuxCell, hasLinks))
        return false;
    }
    return true;
  };
  for (let y = from; y < to; y++) {
    const [myLine, tmuxLine] = [mine.getLine(mine.baseY + y), tmux.getLine(tmux.baseY + y)];
    if (!myLine || !tmuxLine || !lineMatches(myLine, tmuxLine)) return false;
  }
  return true;
}

function matches(mine: Terminal, tmux: Terminal, paint: Paint, hasLinks: boolean): boolean {
  const [myCursor, tmuxCursor] = [cursorOf(mine), cursorOf(tmux)];
  const myHistory = mine.buffer.normal.baseY;
  const tmuxHistory = Math.min(paint.historySize, mine.options.scrollback ?? 0);
  return (
    mine.cols === paint.cols &&
    mine.rows === paint.rows &&
    mine.buffer.active.type === tmux.buffer.active.type &&
    myCursor.x === tmuxCursor.x &&
    myCursor.y === tmuxCursor.y &&
    MODES.every((mode) => mine.modes[mode] === tmux.modes[mode]) &&
    // The terminal may still have lines that tmux has dropped.
    (paint.historyTrimmed ? myHistory >= tmuxHistory : myHistory === tmuxHistory) &&
    rowsMatch(mine.buffer.active, tmux.buffer.active, 0, paint.rows, paint.cols, hasLinks) &&
    rowsMatch(mine.buffer.normal, tmux.buffer.normal, -tmux.buffer.normal.baseY, 0, paint.cols, hasLinks)
  );
}

/**
 * Draws tmux's copy of a pane off screen, and then calls `judge` with a test of whether the terminal agrees with it.
 * This catches every difference between the two emulators, known or not.
 */
export function drawForAudit(
  terminal: Terminal,
  paint: Paint,
  bytes: Uint8Array,
  judge: (agrees: (hasLinks: boolean) => boolean) => void,
): void {
  if (!scratch) {
    scratch = new Terminal({ allowProposedApi: true, scrollback: MAX_AUDITED_ROWS, logLevel: 'off' });
    for (const unicode of [undefined, ...UNICODE_VERSIONS]) {
      for (const rule of JOIN_RULES) scratch.unicode.register(widthProvider(rule, unicode));
    }
  }
  const tmux = scratch;
  const rule = terminal.unicode.activeVersion;
  // A resize first parses what is waiting, and so finishes the last audit.
  tmux.resize(paint.cols, paint.rows);
  tmux.unicode.activeVersion = rule;
  tmux.write('\x1bc');
  tmux.write(bytes, () => judge((hasLinks) => matches(terminal, tmux, paint, hasLinks)));
}
