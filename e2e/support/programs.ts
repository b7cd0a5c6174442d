import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { ADMIN_FOLDERS, findProgram } from '../../scripts/lib/programs.js';
import { PATIENCE_MS } from './wait';

export type Environment = Record<string, string>;

export function locate(name: string): string {
  const file = findProgram(name, ADMIN_FOLDERS);
  if (!file) throw new Error(`cannot find ${name}; \`npm run test:e2e\` installs what the tests need`);
  return file;
}

/** The tmux under test: MULLION_TEST_TMUX, or the one on PATH. */
export const tmuxBinary = (): string => path.resolve(process.env.MULLION_TEST_TMUX || locate('tmux'));

/** Resolves to stdout without its last newline. Asynchronous, because the relay shares this event loop. */
export async function runProgram(
  program: string,
  args: string[],
  options: { env?: Environment; cwd?: string } = {},
): Promise<string> {
  const limits = { timeout: PATIENCE_MS, killSignal: 'SIGKILL', maxBuffer: Infinity } as const;
  const { stdout } = await promisify(execFile)(program, args, { ...limits, ...options });
  return stdout.replace(/\n$/, '');
}
