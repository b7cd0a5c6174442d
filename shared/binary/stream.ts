import { GrowingWriter } from '../byte-writer';
import { BinaryDecoder, TruncatedError } from './decoder';

/** Cuts a stream of the binary encoding into whole top-level values, however its chunks fall. */
export class BinarySplitter {
  private readonly pending = new GrowingWriter();
  private origin = 0;
  private decoder = new BinaryDecoder(this.pending.buffered());

  /** Yields the values that `chunk` completes. Each is a view, valid until the next is asked for. */
  *push(chunk: Uint8Array): Generator<Uint8Array> {
    this.pending.write(chunk);
    const input = this.pending.buffered();
    this.decoder.extend(input);
    let start = 0;
    while (!this.decoder.done && this.finishValue()) {
      yield input.subarray(start, this.decoder.offset);
      start = this.decoder.offset;
    }
    if (start === 0) return;
    this.origin += start;
    this.pending.reset();
    this.pending.write(input.subarray(start));
    this.decoder = new BinaryDecoder(this.pending.buffered(), this.origin);
  }

  /** Throws if the stream stopped inside a value. */
  end(): void {
    if (this.pending.length > 0) throw new TruncatedError(this.origin + this.pending.length);
  }

  private finishValue(): boolean {
    try {
      do this.decoder.next();
      while (this.decoder.depth > 0);
      return true;
    } catch (error) {
      if (error instanceof TruncatedError) return false;
      throw error;
    }
  }
}
