import { buffer } from 'node:stream/consumers';
import type { FileReference } from '../../shared/text/file-references';
import { FIND_FILE } from '../transport/download';
import { limited, only } from '../transport/upload';
import type { Backend } from './backend';

const CHECK_PATIENCE_MS = 10_000;
const PLACEHOLDERS: Record<string, string> = { file: '"$file"', line: '"$3"', column: '"$4"' };

/** The command that opens a file of a pane's host in the user's editor there. Throws if there is no such file. */
export async function editorCommand(
  backend: Backend,
  pane: number,
  { path, line = 1, column = 1 }: FileReference,
  template: string,
): Promise<{ folder: string; command: string[] }> {
  const folder = await backend.folderOf(pane);
  const check = {
    script: `${FIND_FILE}; [ ! -e "$file" ] || echo found`,
    args: [folder, path],
    input: only(Buffer.alloc(0)),
  };
  const found = await buffer(
    limited(
      backend.hostShell().run({ ...check, signal: AbortSignal.timeout(CHECK_PATIENCE_MS) }),
      64,
      'The host answered nonsense',
    ),
  );
  if (found.length === 0) throw new Error(`There is no ${path} in ${folder}`);
  // The path comes from a pane, so it is only ever an argument, and absolute, so that it cannot pass for an option.
  const editing = template.replace(
    /(["']?)\{(file|line|column)\}\1/g,
    (_, _quote, name: string) => PLACEHOLDERS[name]!,
  );
  return {
    folder,
    command: ['/bin/sh', '-c', `${FIND_FILE}; ${editing}`, 'mullion', folder, path, String(line), String(column)],
  };
}
