import { setTimeout as delay } from 'node:timers/promises';
import { leafSpecs } from '../../../shared/model/layout-spec';
import type { SavedSession } from '../../../shared/model/saved-session';
import { unescapeName } from '../../../shared/text/tmux-text';
import { differs } from '../../tmux/model/changes';
import { Fields } from '../../tmux/protocol/fields';
import { parseId } from '../../tmux/protocol/protocol';
import { freeText } from '../../tmux/protocol/quote';
import type { TmuxBackend } from '../tmux/tmux-backend';

/** tmux-continuum restores a second or so after the server starts, and then takes some more. */
const CONTINUUM = { youngSeconds: 10, patienceMs: 8000, stillMs: 1500 };

const FACTS = new Fields({
  resurrect: freeText('@resurrect-restore-script-path'),
  continuum: freeText('@continuum-restore'),
  started: '#{start_time}',
  now: '%s',
});
const PANE = new Fields({ session: '#{session_id}', pane: '#{pane_id}', name: freeText('session_name') });

/** The session of that name, if tmux-resurrect has brought it back already, or tmux-continuum does so now. */
export async function restoredByPlugin(backend: TmuxBackend, saved: SavedSession): Promise<number | undefined> {
  const { queue } = backend;
  const { resurrect, continuum, started, now } = FACTS.parse(
    (await queue.run([['display-message', '-p', FACTS.format]]))[0],
  );
  if (resurrect === '' && continuum !== 'on') return undefined;
  const placeholder = `%${backend.view?.details.panes[0]?.id}`;
  const list = async (): Promise<ReturnType<typeof PANE.parse>[]> =>
    (await queue.run([['list-panes', '-a', '-F', PANE.format]])).map((line) => PANE.parse(line));
  let panes = await list();
  if (continuum === 'on' && Number(now) - Number(started) < CONTINUUM.youngSeconds) {
    for (let until = performance.now() + CONTINUUM.patienceMs; performance.now() < until;) {
      await delay(200);
      const before = panes;
      panes = await list();
      if (differs(before, panes)) until = performance.now() + CONTINUUM.stillMs;
    }
  }
  const named = panes.filter(({ name }) => unescapeName(name) === saved.name);
  const isFilled = named.length > 1 || (saved.windows.length === 1 && leafSpecs(saved.windows[0]!.layout).length === 1);
  return isFilled && named.some(({ pane }) => pane !== placeholder) ? parseId(named[0]!.session) : undefined;
}
