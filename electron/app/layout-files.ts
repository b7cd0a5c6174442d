import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { planSchema, type Plan } from '../../shared/plan';
import { encodeUtf8, errorMessage } from '../../shared/text';
import type { Surroundings } from '../connection/connection';
import type { TmuxConnection } from '../connection/tmux-connection';
import { parseParams } from '../control/errors';
import { findWindow } from '../control/lookup';
import { writeFileAtomically } from '../files/atomic';
import { decodeTextFile } from '../files/text-file';
import { parseJson } from '../json/reader';
import { toJsonLine } from '../json/writer';
import { applyPlan, leafPlans, planOf } from '../tmux/workspace';

const FILTERS = [{ name: 'Layouts', extensions: ['json'] }];
const MAX_FILE_BYTES = 1024 * 1024;

export async function saveLayout(parent: BrowserWindow, session: TmuxConnection, windowId: number): Promise<void> {
  const window = findWindow(await session.listing(), windowId);
  const plan = await planOf(session.queue, window);
  const defaultPath = `${window.name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}.layout.json`;
  const { filePath } = await dialog.showSaveDialog(parent, { defaultPath, filters: FILTERS });
  if (filePath) writeFileAtomically(filePath, toJsonLine(plan, { indent: 2 }));
}

async function readPlan(file: string): Promise<Plan> {
  try {
    if ((await stat(file)).size > MAX_FILE_BYTES) throw new Error('it is larger than 1 MiB');
    return parseParams(planSchema, parseJson(encodeUtf8(decodeTextFile(await readFile(file)))));
  } catch (cause) {
    throw new Error(`${basename(file)} is not a layout: ${errorMessage(cause).replace('Invalid params: ', '')}`, {
      cause,
    });
  }
}

export async function openLayout(
  parent: BrowserWindow,
  page: Surroundings['window'],
  session: TmuxConnection,
  windowId: number,
): Promise<void> {
  const [file] = (await dialog.showOpenDialog(parent, { filters: FILTERS, properties: ['openFile'] })).filePaths;
  if (file === undefined) return;
  const plan = await readPlan(file);
  const commands = leafPlans(plan).flatMap((leaf) => leaf.command ?? []);
  if (commands.length > 0) {
    const title = 'This layout runs commands in its new panes';
    if ((await page.ask('dialog', { kind: 'confirm', title, detail: commands.join('\n'), action: 'Apply' })) === null)
      return;
  }
  await applyPlan(session.queue, await session.listing(), windowId, plan);
}
