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

/** xterm.js expects a character after AltGr or a dead key. If none comes, it swallows the next Enter or Escape. */
export function ignoreIdleDeadKeys(terminal: Terminal): void {
  const composesNothing = ({ key, keyCode, ctrlKey, altKey }: KeyboardEvent): boolean =>
    key === 'AltGraph' || (key === 'Dead' && keyCode !== COMPOSING_KEY_CODE && (ctrlKey || altKey));
  terminal.attachCustomKeyEventHandler((event) => !composesNothing(event));
}

/**
 * xterm.js 6.0 scrolls by a distance from its scrollbar's position, which stays behind after a resize, or when output
 * ends on the row that was last scrolled to. The first move brings the two in step, and the second is exact.
 */
export function scrollToRow(terminal: Pick<Terminal, 'buffer' | 'scrollToLine'>, row: number): void {
  terminal.scrollToLine(row);
  if (terminal.buffer.active.viewportY !== row) terminal.scrollToLine(row);
}
