import { createReadStream } from 'node:fs';
import { errorMessage } from '../../shared/text/text';
import { convertRecording, printJsonLine } from './recording';
import type { Streams } from './streams';

/** `mullion inspect`. */
export async function runInspect(file: string | undefined, { stdin, stdout }: Streams): Promise<void> {
  const isStdin = file === undefined || file === '-';
  try {
    await convertRecording(isStdin ? stdin : createReadStream(file), stdout, printJsonLine);
  } catch (error) {
    throw new Error(`${isStdin ? 'standard input' : file}: ${errorMessage(error)}`, { cause: error });
  }
}
