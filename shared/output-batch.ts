import { BinaryDecoder, BinaryError } from './binary/decoder';
import { BinaryEncoder } from './binary/encoder';
import { GrowingWriter } from './byte-writer';

export interface OutputChunk {
  connection: number;
  pane: number;
  bytes: Uint8Array;
}

/** Gathers pane output into one IPC message: three binary items a chunk, in the order of its fields. */
export class OutputBatch {
  private readonly output = new GrowingWriter();
  private readonly encoder = new BinaryEncoder(this.output);

  /** Bytes so far. */
  get size(): number {
    return this.output.length;
  }

  /** Copies the chunk's bytes, so the caller may reuse them. */
  add({ connection, pane, bytes }: OutputChunk): void {
    this.encoder.writeUnsigned(connection);
    this.encoder.writeUnsigned(pane);
    this.encoder.writeBytes(bytes);
  }

  /** Empties the batch. The result owns an exactly sized buffer, because structured clone copies all of one. */
  take(): Uint8Array {
    return this.output.take();
  }
}

/** The chunks' bytes are views of the batch. */
export function readOutputBatch(batch: Uint8Array): OutputChunk[] {
  const decoder = new BinaryDecoder(batch);
  const chunks: OutputChunk[] = [];
  while (!decoder.done) chunks.push(readChunk(decoder));
  return chunks;
}

function readChunk(decoder: BinaryDecoder): OutputChunk {
  const start = decoder.offset;
  const connection = readNumber(decoder);
  const pane = readNumber(decoder);
  const payload = decoder.next();
  if (payload.type !== 'bytes') throw new BinaryError('Malformed output chunk', start);
  return { connection, pane, bytes: payload.value };
}

function readNumber(decoder: BinaryDecoder): number {
  const start = decoder.offset;
  const item = decoder.next();
  if (item.type !== 'number' || typeof item.value !== 'number') throw new BinaryError('Expected a number', start);
  return item.value;
}
