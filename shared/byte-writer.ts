const DEFAULT_CAPACITY = 4096;

/** A buffered sink for bytes. The variants differ only in what they do when the buffer is full. */
export abstract class ByteWriter {
  protected buffer: Uint8Array;
  protected end = 0;

  protected constructor(buffer: Uint8Array) {
    this.buffer = buffer;
  }

  /** How many bytes are in the buffer. */
  get length(): number {
    return this.end;
  }

  /** What is in the buffer, without a copy. The view is valid until the next write. */
  buffered(): Uint8Array {
    return this.buffer.subarray(0, this.end);
  }

  /** Discards what is in the buffer. */
  reset(): void {
    this.end = 0;
  }

  writeByte(byte: number): void {
    if (this.end === this.buffer.length) this.makeRoom(1);
    this.buffer[this.end++] = byte;
  }

  write(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.end);
    this.end += bytes.length;
  }

  writeAll(slices: readonly Uint8Array[]): void {
    for (const slice of slices) this.write(slice);
  }

  /** For text known to be ASCII, such as digits: it spares the allocation of encoding it first. */
  writeAscii(text: string): void {
    for (let index = 0; index < text.length; index++) this.writeByte(text.charCodeAt(index));
  }

  repeat(byte: number, count: number): void {
    this.reserve(count);
    this.buffer.fill(byte, this.end, this.end + count);
    this.end += count;
  }

  /** The free part of the buffer, at least `minimum` bytes long. Fill some of it, then call `advance`. */
  writableSlice(minimum: number): Uint8Array {
    this.reserve(minimum);
    return this.buffer.subarray(this.end);
  }

  advance(count: number): void {
    if (count < 0 || count > this.free) throw new RangeError(`Cannot advance by ${count}: ${this.free} bytes are free`);
    this.end += count;
  }

  /** Hands buffered bytes to the destination, in the variants that have one. */
  flush(): void {}

  protected get free(): number {
    return this.buffer.length - this.end;
  }

  protected reserve(count: number): void {
    if (count > this.free) this.makeRoom(count);
  }

  /** Leaves at least `count` bytes free, or throws. */
  protected abstract makeRoom(count: number): void;
}

/** Keeps everything in memory. */
export class GrowingWriter extends ByteWriter {
  /** One burst must not pin its peak size for the life of the writer. */
  private static readonly MAX_RETAINED_BYTES = 1024 * 1024;

  constructor(private readonly initialCapacity: number = DEFAULT_CAPACITY) {
    super(new Uint8Array(initialCapacity));
  }

  /** Empties the writer and returns what it held, in a buffer of exactly that size. */
  take(): Uint8Array {
    const bytes = this.buffer.slice(0, this.end);
    this.reset();
    return bytes;
  }

  override reset(): void {
    super.reset();
    if (this.buffer.length > Math.max(GrowingWriter.MAX_RETAINED_BYTES, this.initialCapacity)) {
      this.buffer = new Uint8Array(this.initialCapacity);
    }
  }

  protected makeRoom(count: number): void {
    const larger = new Uint8Array(Math.max(this.buffer.length * 2, this.end + count));
    larger.set(this.buffered());
    this.buffer = larger;
  }
}

/** Writes into the caller's buffer and fails when that is full. */
export class FixedWriter extends ByteWriter {
  constructor(buffer: Uint8Array) {
    super(buffer);
  }

  protected makeRoom(count: number): void {
    throw new RangeError(`The ${this.buffer.length}-byte buffer is full: ${count} needed, ${this.free} free`);
  }
}

/** Gathers small writes for a destination, which must copy whatever it keeps beyond the call. */
export class DrainingWriter extends ByteWriter {
  constructor(
    private readonly destination: (bytes: Uint8Array) => void,
    capacity: number = DEFAULT_CAPACITY,
  ) {
    super(new Uint8Array(capacity));
  }

  override write(bytes: Uint8Array): void {
    if (bytes.length < this.buffer.length) {
      super.write(bytes);
    } else {
      this.flush();
      this.destination(bytes);
    }
  }

  override repeat(byte: number, count: number): void {
    const step = Math.max(this.buffer.length, 1);
    for (let left = count; left > 0; left -= step) super.repeat(byte, Math.min(left, step));
  }

  override flush(): void {
    if (this.end === 0) return;
    this.destination(this.buffered());
    this.reset();
  }

  protected makeRoom(count: number): void {
    if (count > this.buffer.length) {
      throw new RangeError(`Cannot reserve ${count} bytes in a buffer of ${this.buffer.length}`);
    }
    this.flush();
  }
}
