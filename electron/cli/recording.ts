import type { Writable } from 'node:stream';
import { BinaryDecoder } from '../../shared/binary/decoder';
import { printJson } from '../../shared/binary/print-json';
import { BinarySplitter } from '../../shared/binary/stream';
import { type ByteWriter, GrowingWriter } from '../../shared/byte-writer';
import { JsonWriter } from '../json/writer';
import { writeOut } from './streams';

export function printJsonLine(value: Uint8Array, output: ByteWriter): void {
  printJson(new BinaryDecoder(value), new JsonWriter(output));
  output.writeAscii('\n');
}

/** Passes each top-level value of a binary stream through `convert`. What precedes an error is still written. */
export async function convertRecording(
  source: AsyncIterable<Uint8Array>,
  destination: Writable,
  convert: (value: Uint8Array, output: ByteWriter) => void,
): Promise<void> {
  const splitter = new BinarySplitter();
  const output = new GrowingWriter();
  for await (const chunk of source) {
    try {
      for (const value of splitter.push(chunk)) convert(value, output);
    } finally {
      await writeOut(destination, output.take());
    }
  }
  splitter.end();
}
