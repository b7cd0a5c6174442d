import { buffer } from 'node:stream/consumers';
import { encodeUtf8 } from '../../shared/text/text';
import { JsonError } from '../json/errors';
import { parseJson } from '../json/reader';
import { toJsonLine } from '../json/writer';
import { callApp } from './app-call';
import { type Streams, writeOut } from './streams';

/** `mullion ctl`. The result is indented for a person, and one line for a script. */
export async function runCtl(method: string, json: string | undefined, { stdin, stdout }: Streams): Promise<void> {
  const params = json === undefined ? undefined : readParams(json === '-' ? await buffer(stdin) : encodeUtf8(json));
  await callApp(method, params, (result) => writeOut(stdout, toJsonLine(result, { indent: stdout.isTTY ? 2 : 0 })));
}

function readParams(json: Uint8Array): unknown {
  try {
    return parseJson(json, { bigIntegers: true });
  } catch (error) {
    throw error instanceof JsonError ? new Error(`cannot parse the params as JSON: ${error.message}`) : error;
  }
}
