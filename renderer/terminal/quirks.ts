import type { IFunctionIdentifier, Terminal } from '@xterm/xterm';

const ANSWERED_BY_TMUX: IFunctionIdentifier[] = [
  { final: 'c' },
  { prefix: '>', final: 'c' },
  { prefix: '>', final: 'q' },
  { final: 'n' },
  { prefix: '?', final: 'n' },
  { intermediates: '$', final: 'p' },
  { prefix: '?', intermediates: '$', final: 'p' },
  { prefix: '?', final: 'S' },
  { final: 't' },
];
const SOFT_RESET: IFunctionIdentifier = { intermediates: '!', final: 'p' };
const COLOR_CODES = [4, 10, 11, 12];
const COMPOSING_KEY_CODE = 229;
/** A notch is 120 pixels. */
const WHEEL_PIXELS_PER_LINE = 40;

/**
 * tmux answers a pane's queries itself, and a second answer would arrive as typing. It also ignores a soft reset.
 * The newest handler runs first, so call this again after loading an addon that answers queries.
 */
export function leaveQueriesToTmux({ parser }: Terminal): void {
  for (const id of [...ANSWERED_BY_TMUX, SOFT_RESET]) parser.registerCsiHandler(id, () => true);
  parser.registerDcsHandler({ intermediates: '$', final: 'q' }, () => true);
  for (const code of COLOR_CODES) parser.registerOscHandler(code, (data) => data.includes('?'));
}

/** xterm.js 6.0 throws, and stops parsing for good, on "erase above" from the very last cell of a short buffer. */
export function avoidEraseCrash(terminal: Terminal): void {
  const wouldCrash = (params: unknown[]): boolean => {
    const { active } = terminal.buffer;
    const atLastCell = active.cursorX >= terminal.cols - 1 && active.cursorY === terminal.rows - 1;
    return params[0] === 1 && atLastCell && active.type === 'normal' && active.length === terminal.rows;
  };
  for (const prefix of [undefined, '?']) terminal.parser.registerCsiHandler({ prefix, final: 'J' }, wouldCrash);
}

/** Whether a key belongs to a dead key's or an input method's text, which comes later in an event of its own. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === COMPOSING_KEY_CODE;
}

/** Composed text is the key router's. xterm.js would send it too, and swallow the key after an idle dead key. */
export function ignoreComposingKeys(terminal: Terminal): void {
  terminal.attachCustomKeyEventHandler((event) => !isComposing(event) && !/^(AltGraph|Dead)$/.test(event.key));
}

/** In a pager, xterm.js sends one arrow key for a notch of the wheel. Other terminals send three. */
export function scrollPagersByWheel(terminal: Terminal): void {
  let pixels = 0;
  terminal.attachCustomWheelEventHandler((event) => {
    if (terminal.buffer.active.type !== 'alternate' || terminal.modes.mouseTrackingMode !== 'none') return true;
    event.preventDefault();
    pixels += event.deltaY;
    const lines = Math.trunc(pixels / WHEEL_PIXELS_PER_LINE);
    pixels -= lines * WHEEL_PIXELS_PER_LINE;
    const arrow = `\x1b${terminal.modes.applicationCursorKeysMode ? 'O' : '['}${lines < 0 ? 'A' : 'B'}`;
    if (lines !== 0) terminal.input(arrow.repeat(Math.abs(lines)));
    return false;
  });
}

/**
 * xterm.js 6.0 scrolls by a distance from its scrollbar's position, which stays behind after a resize, or when output
 * ends on the row that was last scrolled to. The first move brings the two in step, and the second is exact.
 */
export function scrollToRow(terminal: Pick<Terminal, 'buffer' | 'scrollToLine'>, row: number): void {
  terminal.scrollToLine(row);
  if (terminal.buffer.active.viewportY !== row) terminal.scrollToLine(row);
}
