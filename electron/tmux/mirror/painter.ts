import type { Paint } from '../../../shared/model/session';
import { plainText, type Capture, type PaneState, type Row } from './capture';

const CSI = '\x1b[';
const PLAIN_PEN = `${CSI}0m\x0f\x1b]8;;\x1b\\`;
// Not a full reset, which would also lose the modes that tmux cannot report. CAN ends a half-received sequence.
// Wrapping stays off while painting, so that no disagreement about a width can add a row.
const PREPARE = `\x18${PLAIN_PEN}\x1b(B\x1b)0${CSI}?6l${CSI}4l${CSI}?7l`;
/** In xterm.js each screen has a scroll region of its own. */
const CLEAR = `${CSI}r${CSI}H${CSI}J`;
const BACKGROUND_CHANGE = /\x1b\[(?:0[\d;:]*|(?:4\d|10\d)(?:;[\d;]*)?)m/g;
const PEN_CHANGE = /\x1b\[[\d;:]*m|[\x0e\x0f]/g;
const UNDERLINE_OR_INVERSE = /\x1b\[(?:[\d:]+;)*[479](?:[:;][\d;:]*)?m|5:3/;
const CURSOR_SHAPES: Record<string, number> = { block: 2, underline: 4, bar: 6 };

const moveTo = (x: number, y: number): string => `${CSI}${y + 1};${x + 1}H`;
const setMode = (mode: string, flag: string): string => `${CSI}${mode}${flag === '1' ? 'h' : 'l'}`;

/** tmux writes overline as `5:3`, which terminals read as blink. */
function fixOverline(text: string): string {
  return text.includes('5:3') ? text.replace(/(\x1b\[(?:[\d:]+;)*)5:3m/g, (_, before: string) => `${before}53m`) : text;
}

/** Marks the next row as a continuation by really wrapping into it, then comes back and wipes the traces. */
function linkToNextRow(cols: number): string {
  const lastColumn = `${CSI}${cols}G`;
  return `${CSI}?7h${lastColumn}xx${CSI}?7l\r${CSI}X${CSI}A${lastColumn}${CSI}X\r`;
}

function paintRows(rows: Row[], { kind, cols, rows: height }: Paint): string {
  let painted = '';
  let background = '';
  let blanksShow = false;
  rows.forEach(({ text, wraps }, index) => {
    const isLast = index === rows.length - 1;
    const continues = wraps && !isLast && height > 1 && cols > 1;
    // A row that scrolls in takes the pen's background, so that is set only while writing text.
    if (continues) painted += linkToNextRow(cols);
    painted += background;
    if (text.includes('\x1b')) {
      const change = text.match(BACKGROUND_CHANGE)?.at(-1);
      if (change !== undefined) background = change.startsWith(`${CSI}0`) || change === `${CSI}49m` ? '' : change;
      const sinceReset = text.lastIndexOf(`${CSI}0`);
      blanksShow = (blanksShow && sinceReset < 0) || UNDERLINE_OR_INVERSE.test(text.slice(Math.max(sinceReset, 0)));
    }
    // An audit keeps the blanks, since it can only compare the cells that were written.
    const isPadded = kind !== 'audit' && !wraps && !blanksShow && background === '' && text.endsWith(' ');
    painted += fixOverline(isPadded ? trimBlanks(text) : text);
    if (background !== '') painted += `${CSI}49m`;
    if (!isLast) painted += continues ? `\r${CSI}B` : '\r\n';
  });
  return painted + PLAIN_PEN;
}

function trimBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

/** The colours in force after these rows. */
function penAfter(rows: Row[]): string {
  const changes = rows.flatMap((row) => row.text.match(PEN_CHANGE) ?? []);
  return fixOverline(changes.join(''));
}

function paintScreens({ state, rows, hiddenRows }: Capture, paint: Paint): string {
  const isAlternate = state.alternate_on === '1';
  if (paint.kind === 'frame') return setMode('?1047', state.alternate_on) + CLEAR + paintRows(rows, paint);
  const emptyPrimary = `${CSI}?1047l${CLEAR}${CSI}3J`;
  if (!isAlternate) return emptyPrimary + paintRows(rows, paint);

  const history = rows.slice(0, -paint.rows);
  // The hidden screen keeps its old height until it is shown again.
  const hidden = Array.from({ length: paint.rows }, (_, y) => hiddenRows[y] ?? { text: '', wraps: false });
  hidden[0] = { text: `${CSI}0m\x0f${hidden[0]!.text}`, wraps: hidden[0]!.wraps };
  const savedX = Math.min(Number(state.alternate_saved_x), paint.cols - 1);
  const savedY = Math.min(Number(state.alternate_saved_y), paint.rows - 1);
  const [first, ...others] = rows.slice(-paint.rows);
  const screen = first ? [{ ...first, text: penAfter(history) + first.text }, ...others] : [];
  return (
    `${emptyPrimary}${paintRows([...history, ...hidden], paint)}${moveTo(savedX, savedY)}` +
    `\x1b)B${CSI}?1049h\x1b)0${CLEAR}${paintRows(screen, paint)}`
  );
}

function tabStops(state: PaneState): string {
  const columns = state.pane_tabs.split(',').filter(Boolean);
  return `${CSI}3g${columns.map((column) => `${CSI}${Number(column) + 1}G\x1bH`).join('')}`;
}

function placeCursor({ state, rows }: Capture, paint: Paint): string {
  const top = Number(state.scroll_region_upper);
  const region = `${CSI}${top + 1};${Number(state.scroll_region_lower) + 1}r${setMode('?6', state.origin_flag)}`;
  const [x, y] = [Number(state.cursor_x), Number(state.cursor_y)];
  const row = state.origin_flag === '1' ? y - top : y;
  if (x < paint.cols) return region + moveTo(x, row);

  // Only writing in the last column leaves a terminal about to wrap.
  const index = rows.length - paint.rows + y;
  const text = rows[index]?.text ?? '';
  const plain = plainText(text);
  const isShort = plain.length < paint.cols && /^[ -~]*$/.test(plain);
  const rewritten = isShort ? `${CSI}${paint.cols}G ` : penAfter(rows.slice(0, index)) + fixOverline(text);
  return region + moveTo(0, row) + rewritten + PLAIN_PEN;
}

function restoreModes(state: PaneState, paint: Paint): string {
  const mouse = { '?1000': state.mouse_standard_flag, '?1002': state.mouse_button_flag, '?1003': state.mouse_all_flag };
  let modes = `\x1b)B${setMode('?7', state.wrap_flag)}${setMode('4', state.insert_flag)}`;
  modes += `${setMode('?25', state.cursor_flag)}${setMode('?1', state.keypad_cursor_flag)}`;
  modes += `${state.keypad_flag === '1' ? '\x1b=' : '\x1b>'}${CSI}?1000l${setMode('?1006', state.mouse_sgr_flag)}`;
  for (const [mode, flag] of Object.entries(mouse)) if (flag === '1') modes += setMode(mode, flag);
  if (paint.knowsPasteMode) modes += setMode('?2004', state.bracket_paste_flag);
  // In a tmux mode these describe the mode's own screen.
  if (state.pane_in_mode !== '0') return modes;
  const shape = CURSOR_SHAPES[state.cursor_shape];
  if (shape !== undefined) modes += `${CSI}${shape - Number(state.cursor_blinking === '1')} q`;
  if (/^#[0-9a-f]{6}$/.test(state.cursor_colour)) modes += `\x1b]12;${state.cursor_colour}\x07`;
  return modes;
}

/** The bytes that make a terminal of the pane's size show what tmux holds, whatever it showed before. */
export function paintCapture(capture: Capture, paint: Paint): Buffer {
  // Captures can hold tabs, and each screen has its own stops.
  const stops = tabStops(capture.state);
  const screens = stops + paintScreens(capture, paint) + stops;
  return Buffer.from(PREPARE + screens + placeCursor(capture, paint) + restoreModes(capture.state, paint));
}
