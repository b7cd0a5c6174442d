import { basename } from 'node:path';
import { savedSessionSchema, type SavedSession } from '../../shared/model/saved-session';
import { errorMessage } from '../../shared/text/text';
import { writeFileAtomically } from './files/atomic';
import { readTextFile } from './files/text-file';
import { describePosition, findNodeAtLocation, getNodeValue, parseObject } from './settings/jsonc';

export const MAX_SESSION_BYTES = 16 * 1024 * 1024;
const MAX_PROBLEMS = 50;
/** Without these, the rest would mean something else. */
const ESSENTIAL = ['version', 'windows', 'horizontal', 'vertical', 'layout'];

type Path = (string | number)[];

function removeKey(document: unknown, path: Path): void {
  const parent = path.slice(0, -1).reduce((value, step) => (value as Record<string, unknown>)[step], document);
  delete (parent as Record<string, unknown>)[path.at(-1)!];
}

/** As with the settings, a wrong or unknown key is described and left out. Throws if nothing usable remains. */
export function parseSessionFile(text: string): { session: SavedSession; problems: string[] } {
  const tree = parseObject(text);
  if (!tree) throw new Error('it is empty');
  const document: unknown = getNodeValue(tree);
  const problems: string[] = [];
  for (;;) {
    const result = savedSessionSchema.safeParse(document);
    if (result.success) return { session: result.data, problems };
    const issue = result.error.issues[0]!;
    const isUnknown = issue.code === 'unrecognized_keys';
    const path = [...issue.path, ...(isUnknown ? issue.keys.slice(0, 1) : [])] as Path;
    const key = path.at(-1);
    const where = describePosition(text, (findNodeAtLocation(tree, path) ?? tree).offset);
    const problem = `${where}: "${path.findLast((step) => typeof step === 'string')}": ${isUnknown ? 'unknown key' : issue.message.replace('Invalid input: ', '')}`;
    if (typeof key !== 'string' || (ESSENTIAL.includes(key) && !isUnknown) || problems.push(problem) > MAX_PROBLEMS)
      throw new Error(problem);
    removeKey(document, path);
  }
}

export function readSessionFile(file: string): { session: SavedSession; problems: string[] } {
  try {
    const { session, problems } = parseSessionFile(readTextFile(file, MAX_SESSION_BYTES).text);
    return { session, problems: problems.map((problem) => `${basename(file)}: ${problem}`) };
  } catch (cause) {
    throw new Error(`${basename(file)} is not a session file: ${errorMessage(cause)}`, { cause });
  }
}

/** Only its owner can read it, since command lines and scrollback can hold secrets. */
export function writeSessionFile(file: string, session: SavedSession): void {
  const text = `${JSON.stringify(session, null, 2)}\n`;
  if (Buffer.byteLength(text) <= MAX_SESSION_BYTES || !session.windows.some(({ scrollback }) => scrollback))
    return writeFileAtomically(file, text, 0o600);
  writeSessionFile(file, {
    ...session,
    windows: session.windows.map((window) => ({ ...window, scrollback: undefined })),
  });
}
