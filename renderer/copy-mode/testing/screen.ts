import { Terminal } from '@xterm/headless';
import { widthProvider } from '../../../shared/text/widths';
import type { CopyMode, CopyOutcome } from '../engine';

export async function terminalWith(text: string, cols: number, rows: number): Promise<Terminal> {
  const terminal = new Terminal({ cols, rows, convertEol: true, allowProposedApi: true });
  terminal.unicode.register(widthProvider('marks'));
  terminal.unicode.activeVersion = 'marks';
  await new Promise<void>((resolve) => terminal.write(text, resolve));
  return terminal;
}

/** Presses keys that are separated by spaces, and returns the last one's outcome. */
export function pressAll(mode: CopyMode, keys: string): CopyOutcome | undefined {
  return keys
    .split(' ')
    .map((key) => mode.press(key))
    .at(-1);
}
