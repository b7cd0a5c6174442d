import type { StatusLine } from '../../../shared/model/session';
import { Fields } from '../protocol/fields';
import { freeText, type Command } from '../protocol/quote';

const MAX_ROWS = 5;
const ROWS = Array.from({ length: MAX_ROWS }, (_, row) => `status-format[${row}]`);
const STOCK_WINDOW_FORMAT = '#I:#W#{?window_flags,#{window_flags}, }';

const STATUS = new Fields({
  status: '#{status}',
  interval: '#{status-interval}',
  fg: '#{status-fg}',
  bg: '#{status-bg}',
  style: freeText('status-style', 'E;'),
  position: '#{status-position}',
  windowFormat: freeText('window-status-format'),
  currentFormat: freeText('window-status-current-format'),
  listsByFormat: `#{m:*window-status-format*,#{${ROWS[0]}}}`,
});

/** A row that is not on show is not expanded, since that would run its jobs. */
const rowFormat = (option: string, row: number): string =>
  row === 0
    ? `#{?#{==:#{status},off},,${freeText(option, 'T;')}}`
    : `#{?#{m:[${row + 1}-9],#{status}},${freeText(option, 'T;')},}`;

export const STATUS_COMMANDS: Command[] = [STATUS.format, ROWS.map(rowFormat).join('\t')].map((format) => [
  'display-message',
  '-p',
  format,
]);

const OPTIONS = [
  ...['', '-interval', '-fg', '-bg', '-style', '-position', '-justify'].map((suffix) => `status${suffix}`),
  ...['left', 'right'].flatMap((side) => ['', '-style', '-length'].map((suffix) => `status-${side}${suffix}`)),
  ...['window-status-format', 'window-status-current-format'],
];
const SUBJECTS = [
  'window_index',
  'window_name',
  'window_flags',
  'pane_id',
  'pane_title',
  'pane_current_path',
  'pane_mode',
];
const MINUTE = '%M';

// Neither expands the line itself: they are read each second, which would run its `#()` jobs as often.
export const STATUS_OPTIONS_FORMAT = [
  ...OPTIONS.map((option) => freeText(option)),
  // These are long, and rarely change without their length.
  ...ROWS.map((option) => `#{n:${option}}`),
].join(' ');
export const STATUS_SUBJECT_FORMAT = `${SUBJECTS.map((name) => freeText(name)).join(' ')} ${MINUTE}`;

/** What every tmux starts with. Nobody chose it, so the bar keeps the theme's colours. */
const STOCK_STYLE = /^bg=(theme)?green,fg=(theme)?black$/;
const MAX_INTERVAL_SECONDS = 24 * 60 * 60;

export function statusRowCount(status: string): number {
  return status === 'off' ? 0 : Math.min(Number(status) || 1, MAX_ROWS);
}

export function parseStatus([optionLines = [], rowLines = []]: string[][]): {
  line: StatusLine | 'off';
  intervalSeconds: number;
} {
  const { status, interval, fg, bg, style, position, windowFormat, currentFormat, listsByFormat } = STATUS.parse(
    optionLines[0],
  );
  const intervalSeconds = Math.min(Number(interval) || 0, MAX_INTERVAL_SECONDS);
  if (status === 'off') return { line: 'off', intervalSeconds };
  const colors = Object.entries({ fg, bg }).filter(([, color]) => color !== '' && color !== 'default');
  const styles = [style, ...colors.map((pair) => pair.join('='))].join(',');
  const hasStockList = listsByFormat === '1' && windowFormat === STOCK_WINDOW_FORMAT && currentFormat === windowFormat;
  // tmux 3.2 says this for a job that has not finished yet.
  const texts = (rowLines[0] ?? '').replace(/<'[^\t]*?' not ready>/g, '').split('\t');
  return {
    line: {
      rows: Array.from({ length: statusRowCount(status) }, (_, row) => texts[row] ?? ''),
      style: STOCK_STYLE.test(styles) ? '' : styles,
      isOnTop: position === 'top',
      showsWindows: !hasStockList,
    },
    intervalSeconds,
  };
}
