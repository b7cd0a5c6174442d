import type { SavedSummary } from '../../shared/model/saved-session';
import type { Target } from '../../shared/model/target';
import { count } from '../../shared/text/text';
import { main } from '../bridge';
import { pickAndRun, type Entry } from '../state/overlay';
import { inform, showError } from '../state/toasts';

export const describeSaved = ({ windows, savedAt }: SavedSummary): string =>
  `${count(windows.length, 'tab')}, saved ${new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}`;

/** Keys do not wait for it, since a login may need them. */
export function restoreSession({ id }: SavedSummary, target?: Target): void {
  main.ask('restore', { id, target }).catch(showError);
}

async function pickPlace(saved: SavedSummary): Promise<void> {
  const { hosts, sshConfig } = await main.ask('destinations', null);
  const onHost = (ssh: string): Entry => ({
    label: `Restore on ${ssh}`,
    run: () => restoreSession(saved, { ssh, ssh_config: sshConfig }),
  });
  const entries = [
    { label: 'Restore where it was', detail: saved.host ?? 'this computer', run: () => restoreSession(saved) },
    {
      label: 'Forget it',
      detail: 'deletes the copy',
      run: () => main.ask('declineRestore', { id: saved.id, forgets: true }),
    },
    ...(saved.host === null ? [] : [{ label: 'Restore on this computer', run: () => restoreSession(saved, {}) }]),
    ...hosts.filter((host) => host !== saved.host).map(onHost),
  ];
  await pickAndRun(`Restore “${saved.name}”, or type another host`, entries, (query) =>
    /^[^\s-]\S*$/.test(query) ? onHost(query) : undefined,
  );
}

export async function pickSavedSession(): Promise<void> {
  const { sessions: saved, problems } = await main.ask('savedSessions', null);
  if (problems.length > 0) showError(problems.join('\n'));
  if (saved.length === 0) return inform('There is no saved session that has ended');
  await pickAndRun(
    'Restore a session',
    saved.map((one) => ({
      label: [one.host, one.name].filter(Boolean).join(': '),
      detail: [describeSaved(one), one.note].filter(Boolean).join(' · '),
      run: () => pickPlace(one),
    })),
  );
}
