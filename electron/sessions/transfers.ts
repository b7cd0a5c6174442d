import { basename } from 'node:path';
import type { TransferInfo } from '../../shared/model/connection';
import { errorMessage } from '../../shared/text/text';
import { download, readHostFile } from '../transport/download';
import { upload, type TransferControl } from '../transport/upload';
import type { Backend } from './backend';

const REPORT_MS = 150;
const MAX_PICTURE_BYTES = 16 * 1024 * 1024;
const PICTURE_PATIENCE_MS = 30_000;

/** The files that are on their way to or from the hosts. */
export class Transfers {
  private readonly running = new Map<TransferInfo, { connection: number; control: AbortController }>();
  private lastId = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly report: (transfers: TransferInfo[]) => void) {}

  /** Into the pane's folder. */
  async put(backend: Backend, pane: number, path: string): Promise<string> {
    const folder = await backend.folderOf(pane);
    return this.run(backend, `Sending ${basename(path)}`, (control) =>
      upload(backend.hostShell(), path, folder, control),
    );
  }

  /** Into a private temporary folder. */
  drop(backend: Backend, source: string | { name: string; bytes: Uint8Array }): Promise<string> {
    const name = typeof source === 'string' ? basename(source) : source.name;
    return this.run(backend, `Sending ${name}`, (control) => upload(backend.hostShell(), source, undefined, control));
  }

  async get(backend: Backend, pane: number, path: string, to: string): Promise<string> {
    const folder = await backend.folderOf(pane);
    return this.run(backend, `Downloading ${basename(path)}`, (control) =>
      download(backend.hostShell(), { folder, path }, to, control),
    );
  }

  async readPicture(backend: Backend, pane: number, path: string): Promise<Buffer> {
    const source = { folder: await backend.folderOf(pane), path };
    return readHostFile(backend.hostShell(), source, MAX_PICTURE_BYTES, AbortSignal.timeout(PICTURE_PATIENCE_MS));
  }

  cancel(id: number): void {
    for (const [info, { control }] of this.running) if (info.id === id) control.abort(new Error('It was cancelled'));
  }

  /** Over a silent link they would wait for ever. */
  abandon(connection: number): void {
    for (const transfer of this.running.values()) {
      if (transfer.connection === connection) transfer.control.abort(new Error('The link to the host was lost'));
    }
  }

  private async run(
    backend: Backend,
    title: string,
    work: (control: TransferControl) => Promise<string>,
  ): Promise<string> {
    const info: TransferInfo = { id: ++this.lastId, title, done: 0, total: undefined };
    const control = new AbortController();
    const { signal } = control;
    this.running.set(info, { connection: backend.info.id, control });
    this.reportSoon();
    try {
      return await work({
        signal,
        progress: (done, total) => {
          Object.assign(info, { done, total });
          this.reportSoon();
        },
      });
    } catch (cause) {
      throw new Error(`${title} stopped: ${errorMessage(signal.aborted ? signal.reason : cause)}`, { cause });
    } finally {
      this.running.delete(info);
      this.reportSoon();
    }
  }

  private reportSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.report([...this.running.keys()]);
    }, REPORT_MS);
  }
}
