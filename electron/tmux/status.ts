import type { StatusLine } from '../../shared/session';
import { Fields } from './fields';
import { freeText, type Command } from './quote';

const STATUS = new Fields({
  status: '#{status}',
  style: freeText('status-style', 'E;'),
  leftStyle: freeText('status-left-style', 'E;'),
  rightStyle: freeText('status-right-style', 'E;'),
  left: freeText('status-left', 'T;'),
  right: freeText('status-right', 'T;'),
});

export const STATUS_COMMAND: Command = ['display-message', '-p', STATUS.format];
export const STATUS_SUBSCRIPTION = `status::${STATUS.format}`;

/** What every tmux starts with. Nobody chose it, so the bar keeps the theme's colours. */
const STOCK_STYLE = 'bg=green,fg=black';

export function parseStatus(line: string | undefined): StatusLine | 'off' {
  const { status, style, leftStyle, rightStyle, left, right } = STATUS.parse(line);
  if (status === 'off') return 'off';
  // tmux 3.2 says this for a job that has not finished yet.
  const styled = (own: string, text: string): string => `#[${own}]${text.replace(/<'.*?' not ready>/g, '')}`;
  return { left: styled(leftStyle, left), right: styled(rightStyle, right), style: style === STOCK_STYLE ? '' : style };
}
