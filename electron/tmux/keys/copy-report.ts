import type { CopyReport } from '../../../shared/model/stand-in';
import { Fields } from '../protocol/fields';
import { freeText, type Command } from '../protocol/quote';

const STATE = new Fields({
  mode: '#{pane_mode}',
  historySize: '#{history_size}',
  scroll: '#{scroll_position}',
  cursor: '#{copy_cursor_x} #{copy_cursor_y}',
  start: '#{selection_start_x} #{selection_start_y}',
  end: '#{selection_end_x} #{selection_end_y}',
  rectangle: '#{rectangle_toggle}',
  search: `#{?search_present,${freeText('pane_search_string')},}`,
  cursorLine: '#{s/\t/ /:copy_cursor_line}',
});

export const copyReportCommand = (pane: number): Command => ['display-message', '-p', '-t', `%${pane}`, STATE.format];

function position(text: string): { x: number; y: number } {
  const [x = 0, y = 0] = text.split(' ').map(Number);
  return { x, y };
}

export function parseCopyReport(printed = ''): CopyReport | undefined {
  const { mode, historySize, scroll, cursor, start, end, rectangle, search, cursorLine } = STATE.parse(printed);
  if (mode !== 'copy-mode') return undefined;
  return {
    historySize: Number(historySize),
    scroll: Number(scroll),
    cursor: position(cursor),
    cursorLine,
    selection: start.trim() === '' ? undefined : { start: position(start), end: position(end) },
    rectangle: rectangle === '1',
    search: search || undefined,
  };
}
