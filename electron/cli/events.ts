import { BinaryDecoder } from '../../shared/binary/decoder';
import { GrowingWriter } from '../../shared/byte-writer';
import { decodeUtf8 } from '../../shared/text/text';
import { callApp, resultOf } from './app-call';
import { convertRecording, printJsonLine } from './recording';
import type { Streams } from './streams';

export interface EventsOptions {
  pane?: number[];
  event?: string[];
  connection?: number;
  binary?: boolean;
}

/** `mullion events`. It always subscribes in binary, so that the work of making JSON is done here and not in the app. */
export async function runEvents(options: EventsOptions, { stdout }: Streams): Promise<void> {
  const params = { panes: options.pane, events: options.event, connection: options.connection, encoding: 'binary' };
  await callApp('subscribe', params, (_result, messages) =>
    convertRecording(messages, stdout, (message, output) => {
      if (isReply(message)) throwIfError(message);
      else if (options.binary) output.write(message);
      else printJsonLine(message, output);
    }),
  );
}

/** Events have no envelope. A reply among them is the app saying why it ends the stream. */
function isReply(message: Uint8Array): boolean {
  const decoder = new BinaryDecoder(message);
  const firstKey = decoder.next().type === 'object_begin' ? decoder.next() : undefined;
  return firstKey?.type === 'bytes' && decodeUtf8(firstKey.value) === 'jsonrpc';
}

function throwIfError(reply: Uint8Array): void {
  const json = new GrowingWriter();
  printJsonLine(reply, json);
  resultOf(json.buffered());
}
