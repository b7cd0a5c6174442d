import { compileQuery, MAX_SEARCH_HITS, searchLines, type SearchHit } from '../../shared/search';
import type { CommandQueue } from '../tmux/queue';
import { freeText } from '../tmux/quote';
import { isShell } from './connection';
import type { Visit } from './visit';

export async function programsIn(queue: CommandQueue, panes: number[]): Promise<string[]> {
  const format = `#{?pane_dead,,${freeText('pane_current_command')}}`;
  const programs = await queue.run(panes.map((pane) => ['display-message', '-p', '-t', `%${pane}`, format]));
  return programs.filter((program) => program !== '' && !isShell(program));
}

/** Searches tmux's copy, which covers the panes that have no terminal. */
export async function searchPanes(visit: Visit, query: string, scrollback: number): Promise<SearchHit[]> {
  const pattern = compileQuery(query);
  const searches = (await visit.listing()).details.panes.map(async ({ id }) => {
    const capture = ['capture-pane', '-p', '-J', '-S', String(-scrollback), '-t', `%${id}`];
    // A pane may close meanwhile.
    return searchLines(id, await visit.viewer.queue.run([capture], 'untrusted').catch(() => []), pattern);
  });
  return (await Promise.all(searches)).flat().slice(0, MAX_SEARCH_HITS);
}
