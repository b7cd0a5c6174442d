import type { SessionChoice } from '../../../shared/model/connection';
import type { TabSharing } from '../../../shared/model/operations';
import type { CopyReport } from '../../../shared/model/stand-in';
import { compileQuery, MAX_SEARCH_HITS, searchLines, type SearchHit } from '../../../shared/text/search';
import { unescapeName } from '../../../shared/text/tmux-text';
import { copyReportCommand, parseCopyReport } from '../../tmux/keys/copy-report';
import { Fields } from '../../tmux/protocol/fields';
import { parseId } from '../../tmux/protocol/protocol';
import type { CommandQueue } from '../../tmux/protocol/queue';
import { freeText } from '../../tmux/protocol/quote';
import { isShell } from '../backend';
import type { Attachment } from './attachment';

export async function programsIn(queue: CommandQueue, panes: number[]): Promise<string[]> {
  const format = `#{?pane_dead,,${freeText('pane_current_command')}}`;
  const programs = await queue.run(panes.map((pane) => ['display-message', '-p', '-t', `%${pane}`, format]));
  return programs.filter((program) => program !== '' && !isShell(program));
}

export interface Preview {
  cols: number;
  rows: string[];
}

/** The screen of a pane in any session. */
export async function previewPane(queue: CommandQueue, pane: number): Promise<Preview> {
  const target = ['-p', '-t', `%${pane}`];
  const commands = [
    ['display-message', ...target, '#{pane_width}'],
    ['capture-pane', '-e', '-N', ...target],
  ];
  const [cols, ...rows] = await queue.run(commands, 'untrusted');
  return { cols: Number(cols), rows };
}

/** Has tmux do what the window has already shown in copy mode, and resolves to where that left the mode. */
export async function stepCopyMode(
  attachment: Attachment,
  pane: number,
  commands: string[][],
): Promise<CopyReport | undefined> {
  if (commands.length === 0) return runAndReport(attachment, pane, commands);
  const step = { pane };
  attachment.copyStepsUnderWay.add(step);
  try {
    const report = await runAndReport(attachment, pane, commands);
    if (report) attachment.copyingPanes.add(pane);
    return report;
  } finally {
    attachment.copyStepsUnderWay.delete(step);
  }
}

async function runAndReport(
  { viewer, news }: Attachment,
  pane: number,
  commands: string[][],
): Promise<CopyReport | undefined> {
  // A script may have left the mode meanwhile. That is an error to tmux, and the report tells the window.
  for (const [name = '', ...args] of commands) viewer.queue.submit([[name, '-t', `%${pane}`, ...args]]);
  const mayCopy = commands.some((command) => command.some((word) => /^(copy-(?!mode)|append-)/.test(word)));
  const [[printed]] = await Promise.all([
    viewer.queue.run([copyReportCommand(pane)], 'untrusted'),
    mayCopy && news.look(true),
  ]);
  const report = parseCopyReport(printed);
  const listedMode = viewer.listing?.details.panes.find(({ id }) => id === pane)?.mode;
  if ((listedMode === 'copy-mode') !== (report !== undefined)) await viewer.refresh();
  return report;
}

/** Searches tmux's copy, which covers the panes that have no terminal. */
export async function searchPanes(attachment: Attachment, query: string, scrollback: number): Promise<SearchHit[]> {
  const pattern = compileQuery(query);
  const searches = (await attachment.listing()).details.panes.map(async ({ id }) => {
    const capture = ['capture-pane', '-p', '-J', '-S', String(-scrollback), '-t', `%${id}`];
    // A pane may close meanwhile.
    return searchLines(id, await attachment.viewer.queue.run([capture], 'untrusted').catch(() => []), pattern);
  });
  return (await Promise.all(searches)).flat().slice(0, MAX_SEARCH_HITS);
}

export async function tabSharing({ viewer: { queue, listing } }: Attachment, window: number): Promise<TabSharing> {
  const fields = new Fields({
    window: '#{window_id}',
    isLinked: '#{window_linked}',
    session: '#{session_id}',
    name: freeText('session_name'),
  });
  const rows = (await queue.run([['list-windows', '-a', '-F', fields.format]])).map((line) => fields.parse(line));
  const places = rows.filter((row) => row.window === `@${window}`);
  const isOurs = ({ session }: { session: string }): boolean => session === `$${listing?.id}`;
  return {
    canUnlink: places.some((place) => isOurs(place) && place.isLinked === '1'),
    otherSessions: [...new Set(places.filter((place) => !isOurs(place)).map(({ name }) => unescapeName(name)))],
  };
}

export async function listSessions(queue: CommandQueue): Promise<(SessionChoice & { id: number })[]> {
  const fields = new Fields({ id: '#{session_id}', windows: '#{session_windows}', name: freeText('session_name') });
  const rows = (await queue.run([['list-sessions', '-F', fields.format]])).map((line) => fields.parse(line));
  return rows.map(({ id, windows, name }) => ({ id: parseId(id), windows: Number(windows), name: unescapeName(name) }));
}
