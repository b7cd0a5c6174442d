import { dirname, resolve } from 'node:path';
import { dialog } from 'electron';
import type { MainApi } from '../../shared/ipc/main-api';
import type { LayoutSpec } from '../../shared/model/layout-spec';
import type { Target } from '../../shared/model/target';
import { summaryOf } from '../sessions/restore/restorer';
import type { TmuxBackend } from '../sessions/tmux/tmux-backend';
import { readSessionFile, writeSessionFile } from '../storage/session-file';
import type { AppWindow } from './app-window';
import type { Desktop } from './desktop';

type RestoreCall = 'savedSessions' | 'restore' | 'declineRestore' | 'waitingCommands' | 'exportSession';

/** On this computer, a relative folder in a project file starts from the file. */
function withFolders(spec: LayoutSpec, base: string): LayoutSpec {
  const [axis, children] = spec.horizontal ? ['horizontal', spec.horizontal] : ['vertical', spec.vertical];
  if (children) return { ...spec, [axis]: children.map((child) => withFolders(child, base)) };
  return { ...spec, cwd: spec.cwd?.startsWith('~') ? spec.cwd : resolve(base, spec.cwd ?? '.') };
}

/** Throws at once for a file that cannot be read. */
export function openProject(desktop: Desktop, file: string, { session: name, ...place }: Target): Promise<unknown> {
  const { session, problems } = readSessionFile(file);
  if (problems.length > 0) desktop.toast({ level: 'error', sticky: true, text: problems.join('\n') });
  const windows = session.windows.map((tab) =>
    place.ssh === undefined ? { ...tab, layout: withFolders(tab.layout, dirname(file)) } : tab,
  );
  return desktop.restorer.open({ ...session, name: name ?? session.name, windows }, place);
}

export function restoreCalls(
  { restorer }: Desktop,
  window: AppWindow,
  tmux: (id: number) => TmuxBackend,
): Pick<MainApi, RestoreCall> {
  return {
    savedSessions: async () => ({
      sessions: (await restorer.list()).map(summaryOf),
      problems: [...restorer.store.problems.values()],
    }),
    restore: async ({ id, target }) => void (await restorer.restore(id, target)),
    declineRestore: ({ id, forgets }) => restorer.decline(id, forgets),
    waitingCommands: ({ connection, run }) =>
      run ? restorer.runWaiting(tmux(connection)) : tmux(connection).show({ waitingCommands: undefined }),
    async exportSession({ connection }) {
      const session = await restorer.export(tmux(connection));
      const defaultPath = `${session.name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}.mullion.json`;
      const { filePath } = await dialog.showSaveDialog(window.browser!, { defaultPath });
      if (filePath) writeSessionFile(filePath, session);
    },
  };
}
