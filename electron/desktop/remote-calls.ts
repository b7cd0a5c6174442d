import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { app, dialog, shell } from 'electron';
import type { MainApi } from '../../shared/ipc/main-api';
import { isSafeLink } from '../../shared/text/safe-link';
import { literalFormat } from '../../shared/text/tmux-text';
import type { Backend } from '../sessions/backend';
import { editorCommand } from '../sessions/editor';
import { TmuxBackend } from '../sessions/tmux/tmux-backend';
import type { AppWindow } from './app-window';
import { readClipboardImage } from './clipboard';
import type { Desktop } from './desktop';

type RemoteCall =
  | 'openLink'
  | 'pasteImage'
  | 'dropFiles'
  | 'sendFiles'
  | 'download'
  | 'cancelTransfer'
  | 'readPicture'
  | 'edit'
  | 'ports'
  | 'closePort';

const LOOPBACK = /^(localhost|.+\.localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1?\])$/;

/** The page's calls that carry files, links and ports between this computer and a pane's host. */
export function remoteCalls(
  { transfers, registry, store }: Desktop,
  window: AppWindow,
  find: (id: number) => Backend,
): Pick<MainApi, RemoteCall> {
  const inform = (text: string): void => window.page.tell('toast', { level: 'info', text });
  return {
    async openLink({ connection, url }) {
      if (!isSafeLink(url)) throw new Error('Only http, https and mailto links are opened');
      const link = new URL(url);
      const forwards =
        connection !== undefined && LOOPBACK.test(link.hostname) ? find(connection).portForwards() : undefined;
      if (!forwards) return shell.openExternal(url);
      link.port = String(await forwards.open(Number(link.port) || (link.protocol === 'https:' ? 443 : 80)));
      if (!/localhost$|^127/.test(link.hostname)) link.hostname = 'localhost';
      return shell.openExternal(link.href);
    },
    async pasteImage({ connection }) {
      const bytes = await readClipboardImage();
      return bytes ? [await transfers.drop(find(connection), { name: 'pasted.png', bytes })] : [];
    },
    async dropFiles({ connection, paths }) {
      const backend = find(connection);
      const copies: string[] = [];
      for (const path of paths) copies.push(backend.info.host === null ? path : await transfers.drop(backend, path));
      return copies;
    },
    async sendFiles({ connection, pane }) {
      const { filePaths } = await dialog.showOpenDialog(window.browser!, {
        buttonLabel: 'Send',
        properties: ['openFile', 'multiSelections'],
      });
      for (const path of filePaths) inform(`Sent to ${await transfers.put(find(connection), pane, path)}`);
    },
    async download({ connection, pane, path }) {
      const folder = store.settings.downloadFolder.replace(/^~(?=\/|$)/, app.getPath('home')) || downloadsFolder();
      mkdirSync(folder, { recursive: true });
      inform(`Saved as ${await transfers.get(find(connection), pane, path, folder)}`);
    },
    cancelTransfer: (id) => transfers.cancel(id),
    readPicture: async ({ connection, pane, path }) =>
      new Uint8Array(await transfers.readPicture(find(connection), pane, path)),
    async edit({ connection, pane, ...reference }) {
      const backend = find(connection);
      const { folder, command } = await editorCommand(backend, pane, reference, store.settings.editorCommand);
      if (backend instanceof TmuxBackend)
        await backend.tmux(['split-window', '-h', '-t', `%${pane}`, '-c', literalFormat(folder), ...command]);
      else registry.openShell(command, folder).rename(basename(reference.path));
    },
    ports: async ({ connection }) => (await find(connection).portForwards()?.list()) ?? [],
    closePort: ({ connection, port }) => find(connection).portForwards()?.close(port),
  };
}

/** Without a desktop's own, Chromium names the home folder. A name such as `.bash_profile` must not land there. */
function downloadsFolder(): string {
  const [home, downloads] = [app.getPath('home'), app.getPath('downloads')];
  return downloads === home ? join(home, 'Downloads') : downloads;
}
