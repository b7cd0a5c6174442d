import type { StatusLine } from '../../shared/session';
import { Fields } from './fields';
import { freeText, type Command } from './quote';

const STATUS = new Fields({
  status: '#{status}',
  interval: '#{status-interval}',
  fg: '#{status-fg}',
  bg: '#{status-bg}',
  style: freeText('status-style', 'E;'),
  leftStyle: freeText('status-left-style', 'E;'),
  rightStyle: freeText('status-right-style', 'E;'),
  left: freeText('status-left', 'T;'),
  right: freeText('status-right', 'T;'),
});

export const STATUS_COMMAND: Command = ['display-message', '-p', STATUS.format];

const OPTIONS = ['', '-interval', '-fg', '-bg', '-style', '-left', '-left-style', '-right', '-right-style'];
const SUBJECTS = ['window_index', 'window_name', 'window_flags', 'pane_id', 'pane_title', 'pane_current_path'];
const MINUTE = '%M';

// Neither expands the line itself: they are read each second, which would run its `#()` jobs as often.
export const STATUS_OPTIONS_FORMAT = OPTIONS.map((suffix) => freeText(`status${suffix}`)).join(' ');
export const STATUS_SUBJECT_FORMAT = `${SUBJECTS.map((name) => freeText(name)).join(' ')} ${MINUTE}`;

/** What every tmux starts with. Nobody chose it, so the bar keeps the theme's colours. */
const STOCK_STYLE = 'bg=green,fg=black';
const MAX_INTERVAL_SECONDS = 24 * 60 * 60;

export function parseStatus(printed: string | undefined): { line: StatusLine | 'off'; intervalSeconds: number } {
  const { status, interval, fg, bg, style, leftStyle, rightStyle, left, right } = STATUS.parse(printed);
  const intervalSeconds = Math.min(Number(interval) || 0, MAX_INTERVAL_SECONDS);
  if (status === 'off') return { line: 'off', intervalSeconds };
  // tmux 3.2 says this for a job that has not finished yet.
  const styled = (own: string, text: string): string => `#[${own}]${text.replace(/<'.*?' not ready>/g, '')}`;
  const colors = Object.entries({ fg, bg }).filter(([, color]) => color !== '' && color !== 'default');
  const styles = [style, ...colors.map((pair) => pair.join('='))].join(',');
  return {
    line: {
      left: styled(leftStyle, left),
      right: styled(rightStyle, right),
      style: styles === STOCK_STYLE ? '' : styles,
    },
    intervalSeconds,
  };
}
