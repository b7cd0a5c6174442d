import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { layoutSpecSchema, leafSpecs, type LayoutSpec } from '../../shared/model/layout-spec';
import { encodeUtf8, errorMessage } from '../../shared/text/text';
import { parseParams } from '../control/errors';
import { findWindow } from '../control/lookup';
import { parseJson } from '../json/reader';
import { toJsonLine } from '../json/writer';
import type { TmuxBackend } from '../sessions/tmux/tmux-backend';
import { writeFileAtomically } from '../storage/files/atomic';
import { decodeTextFile } from '../storage/files/text-file';
import { applyLayout, specOf } from '../tmux/model/arrange';
import type { AppWindow } from './app-window';

const FILTERS = [{ name: 'Layouts', extensions: ['json'] }];
const MAX_FILE_BYTES = 1024 * 1024;

export async function saveLayout(parent: BrowserWindow, session: TmuxBackend, windowId: number): Promise<void> {
  const window = findWindow(await session.listing(), windowId);
  const spec = await specOf(session.queue, window);
  const defaultPath = `${window.name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}.layout.json`;
  const { filePath } = await dialog.showSaveDialog(parent, { defaultPath, filters: FILTERS });
  if (filePath) writeFileAtomically(filePath, toJsonLine(spec, { indent: 2 }));
}

async function readSpec(file: string): Promise<LayoutSpec> {
  try {
    if ((await stat(file)).size > MAX_FILE_BYTES) throw new Error('it is larger than 1 MiB');
    return parseParams(layoutSpecSchema, parseJson(encodeUtf8(decodeTextFile(await readFile(file)))));
  } catch (cause) {
    throw new Error(`${basename(file)} is not a layout: ${errorMessage(cause).replace('Invalid params: ', '')}`, {
      cause,
    });
  }
}

export async function openLayout(
  parent: BrowserWindow,
  page: AppWindow['page'],
  session: TmuxBackend,
  windowId: number,
): Promise<void> {
  const [file] = (await dialog.showOpenDialog(parent, { filters: FILTERS, properties: ['openFile'] })).filePaths;
  if (file === undefined) return;
  const spec = await readSpec(file);
  const commands = leafSpecs(spec).flatMap((leaf) => leaf.command ?? []);
  if (commands.length > 0) {
    const title = 'This layout runs commands in its new panes';
    if ((await page.ask('dialog', { kind: 'confirm', title, detail: commands.join('\n'), action: 'Apply' })) === null)
      return;
  }
  await applyLayout(session.queue, await session.listing(), windowId, spec);
}
