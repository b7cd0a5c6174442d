import { unescapeName } from '../../../shared/text/tmux-text';
import { parseId } from '../protocol/protocol';
import { HIDDEN_WINDOW_PREFIX } from './listing';

/** A pane of any session of a server. */
export interface CensusRow {
  session: number;
  sessionName: string;
  window: number;
  windowIndex: number;
  windowName: string;
  pane: number;
  pid: number;
  command: string;
  cwd: string;
  /** The pane options `@mullion-state` and `@mullion-notice`. */
  state: string;
  notice: string;
  /** Its window's bell has rung unheard, and it is the active pane there. */
  hasRung: boolean;
  /** Set if its program has ended and the pane remains. */
  exit: number | null;
}

const MAX_TEXT_LENGTH = 1024;

/** Shows whether a census is needed, at a quarter of its cost. Changes of names and places are announced anyway. */
export const GLANCE_FORMAT = '#{window_activity} #{pane_dead} #{@mullion-state} #{@mullion-notice}';

/** Fields are set apart by a random word, which no name can hold. Cleaning each in tmux would cost far more. */
export function censusFormat(separator: string, withFolders: boolean): string {
  const fields = [
    '#{session_id} #{window_id} #{window_index} #{pane_id} #{pane_pid} #{?window_bell_flag,#{pane_active},0} #{pane_dead_status}',
    ...['session_name', 'window_name', 'pane_current_command', '@mullion-state', '@mullion-notice'].map(
      (name) => `#{${name}}`,
    ),
    withFolders ? '#{pane_current_path}' : '',
  ];
  return fields.map((field) => field + separator).join('');
}

export function parseCensus(text: string, separator: string): CensusRow[] {
  const rows: CensusRow[] = [];
  const fields = text.split(separator).map((field) => field.slice(0, 4 * MAX_TEXT_LENGTH));
  for (let start = 0; start + 7 < fields.length; start += 7) {
    const [numbers = '', sessionName = '', windowName = '', command = '', state = '', notice = '', cwd = ''] =
      fields.slice(start, start + 7);
    const [session, window, windowIndex, pane, pid, hasRung, exit] = numbers.trimStart().split(' ');
    if (windowName.startsWith(HIDDEN_WINDOW_PREFIX)) continue;
    rows.push({
      ...{ session: parseId(session), sessionName: unescapeName(sessionName) },
      ...{ window: parseId(window), windowIndex: Number(windowIndex), windowName: unescapeName(windowName) },
      ...{ pane: parseId(pane), pid: Number(pid), command, cwd, state, notice: notice.slice(0, MAX_TEXT_LENGTH) },
      hasRung: hasRung === '1',
      exit: exit ? Number(exit) : null,
    });
  }
  return rows;
}
