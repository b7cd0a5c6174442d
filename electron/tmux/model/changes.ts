import type { Action } from '../../../shared/model/actions';
import type { SessionView } from '../../../shared/model/session';

export function differs(before: unknown, after: unknown): boolean {
  return before !== after && JSON.stringify(before) !== JSON.stringify(after);
}

export function windowsChanged({ id, version, windows }: SessionView): Action {
  return { event: 'windows_changed', id: 0, data: { session_id: id, tmux_version: version, windows } };
}

/**
 * The actions that lead from one view of a session to the next. They come from comparing, because tmux's own
 * notifications mislead: a moved window is announced as closed, a killed one as another session's.
 */
export function actionsBetween(before: SessionView | undefined, after: SessionView): Action[] {
  const session = { session_id: after.id, name: after.details.name };
  if (before?.id !== after.id) return [{ event: 'session_changed', id: 0, data: session }, windowsChanged(after)];

  const actions: Action[] = [];
  if (before.details.name !== session.name) actions.push({ event: 'session_renamed', id: 0, data: session });
  if (!differs(before.windows, after.windows)) return actions;

  const gone = new Map(before.windows.map((window) => [window.id, window]));
  for (const { id, name, layout, zoomed, floating } of new Map(
    after.windows.map((window) => [window.id, window]),
  ).values()) {
    const old = gone.get(id);
    gone.delete(id);
    if (!old) {
      actions.push({ event: 'window_add', id, data: name });
      continue;
    }
    if (old.name !== name) actions.push({ event: 'window_renamed', id, data: name });
    if (old.zoomed !== zoomed || differs(old.layout, layout) || differs(old.floating, floating)) {
      actions.push({ event: 'layout_change', id, data: layout });
    }
  }
  for (const { id, name } of gone.values()) actions.push({ event: 'window_close', id, data: name });
  return [...actions, windowsChanged(after)];
}
