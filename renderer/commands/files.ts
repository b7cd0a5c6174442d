import type { FileReference } from '../../shared/text/file-references';
import { main } from '../bridge';
import { holdKeysDuring } from '../keys/hold';
import { pickAndRun, showDialog, type Entry } from '../state/overlay';
import { showError } from '../state/toasts';
import { copyEverywhere } from '../terminal/clipboard';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { currentSession, currentTerminal, type Handlers } from './context';

/** A transfer takes long, and keys must not wait for it. */
export function downloadPath({ address }: PaneTerminal, path: string): void {
  main.ask('download', { ...address, path }).catch(showError);
}

export function editPath({ address, session }: PaneTerminal, { path, line, column }: FileReference): void {
  holdKeysDuring(main.ask('edit', { ...address, path, line, column }), session).catch(showError);
}

/** What can be done with a path that a pane shows. */
export function pathEntries(terminal: PaneTerminal, reference: FileReference): Entry[] {
  return [
    { label: 'Open in the Editor', run: () => editPath(terminal, reference) },
    { label: 'Download', run: () => downloadPath(terminal, reference.path) },
    { label: 'Copy Path', run: () => copyEverywhere(terminal, reference.path) },
  ];
}

async function pickPort(): Promise<void> {
  const connection = currentSession().id;
  const open = (port: number): Promise<unknown> =>
    main.ask('openLink', { connection, url: `http://localhost:${port}/` });
  const entries = (await main.ask('ports', { connection })).flatMap(({ port, local_port }) => [
    { label: `Open ${port}`, detail: `localhost:${local_port} here`, run: () => open(port) },
    { label: `Close ${port}`, run: () => main.ask('closePort', { connection, port }) },
  ]);
  await pickAndRun('Pick a forwarded port, or type a number', entries, (query) =>
    /^[1-9]\d{0,4}$/.test(query)
      ? { label: `Forward ${query}, and open it`, run: () => open(Number(query)) }
      : undefined,
  );
}

export const FILE_COMMANDS: Handlers<'file'> & { 'session.ports': () => unknown } = {
  'file.send': () => void main.ask('sendFiles', currentTerminal().address).catch(showError),
  'file.download': async () => {
    const terminal = currentTerminal();
    const title = 'The file or folder to download, relative to the pane’s folder';
    const path = await showDialog({
      kind: 'prompt',
      title,
      initial: terminal.xterm.getSelection().trim(),
      history: 'download',
    });
    if (path) downloadPath(terminal, path);
  },
  'session.ports': pickPort,
};
