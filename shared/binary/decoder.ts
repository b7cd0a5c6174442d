import { MAX_DEPTH, NUMBER_TYPES, type NumberType, Tag, TAG_BITS, TAG_MASK } from './format';
import { BYTE_WIDTH, getNumber, narrowInteger, viewOf } from './numbers';

export interface PackedItem {
  type: 'packed';
  elementType: NumberType;
  bytes: Uint8Array;
}

export type Item =
  | { type: 'bytes'; value: Uint8Array }
  | { type: 'number'; value: number | bigint }
  | { type: 'boolean'; value: boolean }
  | { type: 'null' | 'array_begin' | 'array_end' | 'object_begin' | 'object_end' }
  | PackedItem;

export class BinaryError extends Error {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(`${reason} at byte ${offset}`);
  }
}

/** The input is valid so far. The decoder is left before the unfinished item, ready for `extend`. */
export class TruncatedError extends BinaryError {
  constructor(offset: number) {
    super('Truncated input', offset);
  }
}

/** What an open container takes next. */
type Slot = 'element' | 'key' | 'value';

/** The widest varint that is always exact as a number. */
const MAX_EXACT_WIDTH = 6;

/** Reads the binary encoding an item at a time. Byte strings are views of the input. */
export class BinaryDecoder {
  private cursor = 0;
  private itemStart = 0;
  private readonly slots: Slot[] = [];
  private view: DataView;

  /** @param origin Where `input` starts in a longer stream, for the offsets in errors. */
  constructor(
    private input: Uint8Array,
    private readonly origin = 0,
  ) {
    this.view = viewOf(input);
  }

  /** Goes on in `longer`, which starts with the input given so far. */
  extend(longer: Uint8Array): void {
    this.input = longer;
    this.view = viewOf(longer);
  }

  get offset(): number {
    return this.cursor;
  }

  /** How many arrays and objects are open. */
  get depth(): number {
    return this.slots.length;
  }

  /** True once every item has been read and every container has ended. */
  get done(): boolean {
    return this.cursor === this.input.length && this.slots.length === 0;
  }

  get expectsKey(): boolean {
    return this.slots.at(-1) === 'key';
  }

  next(): Item {
    this.itemStart = this.cursor;
    const head = this.readByte();
    const tag = head & TAG_MASK;
    if (tag === Tag.End) return this.endContainer();
    if (this.expectsKey && (tag === Tag.Array || tag === Tag.Object || tag === Tag.Packed)) {
      throw this.error('Container as an object key');
    }
    const level = this.slots.length - 1;
    const slot = this.slots.at(-1);
    const item = this.readItem(tag, head >> TAG_BITS);
    if (slot === 'key' || slot === 'value') this.slots[level] = slot === 'key' ? 'value' : 'key';
    return item;
  }

  private readItem(tag: number, small: number): Item {
    switch (tag) {
      case Tag.LongBytes:
        return this.readBytes(this.readVarint(8));
      case Tag.VarintBytes:
        return this.readBytes(this.readVarint(small + 1));
      case Tag.SmallBytes:
        return this.readBytes(small);
      case Tag.U64:
        return this.readFixed('u64');
      case Tag.U32:
        return this.readFixed('u32');
      case Tag.U16:
        return this.readFixed('u16');
      case Tag.U8:
        return this.readFixed('u8');
      case Tag.I64:
        return this.readFixed('i64');
      case Tag.I32:
        return this.readFixed('i32');
      case Tag.I16:
        return this.readFixed('i16');
      case Tag.I8:
        return this.readFixed('i8');
      case Tag.F64:
        return this.readFixed('f64');
      case Tag.F32:
        return this.readFixed('f32');
      case Tag.F16:
        return this.readFixed('f16');
      case Tag.Boolean:
        return { type: 'boolean', value: small !== 0 };
      case Tag.Null:
        return { type: 'null' };
      case Tag.SmallPositive:
      case Tag.SmallUnsigned:
        return { type: 'number', value: small };
      case Tag.SmallNegative:
        return this.negative(small);
      case Tag.VarintPositive:
      case Tag.VarintUnsigned:
        return { type: 'number', value: this.readVarint(small + 1) };
      case Tag.VarintNegative:
        return this.negative(this.readVarint(small + 1));
      case Tag.Array:
        return this.beginContainer('element');
      case Tag.Object:
        return this.beginContainer('key');
      case Tag.Packed:
        return this.readPacked(small + 1);
      default:
        throw this.error(`Unknown tag ${tag}`);
    }
  }

  private beginContainer(slot: 'element' | 'key'): Item {
    if (this.slots.length === MAX_DEPTH) throw this.error(`Nesting deeper than ${MAX_DEPTH} levels`);
    this.slots.push(slot);
    return { type: slot === 'element' ? 'array_begin' : 'object_begin' };
  }

  private endContainer(): Item {
    const slot = this.slots.pop();
    if (slot === undefined) throw this.error('Stray end of container');
    if (slot === 'value') throw this.error('Object key without a value');
    return { type: slot === 'element' ? 'array_end' : 'object_end' };
  }

  private negative(magnitude: number | bigint): Item {
    if (magnitude === 0) throw this.error('Negative integer of magnitude zero');
    return { type: 'number', value: -magnitude };
  }

  private readBytes(length: number | bigint): Item {
    return { type: 'bytes', value: this.readSlice(Number(length)) };
  }

  private readFixed(type: NumberType): Item {
    return { type: 'number', value: getNumber(this.view, this.consume(BYTE_WIDTH[type]), type) };
  }

  private readPacked(countWidth: number): PackedItem {
    const typeCode = this.readByte();
    const elementType = NUMBER_TYPES[typeCode];
    if (elementType === undefined) throw this.error(`Unknown element type ${typeCode}`);
    const count = Number(this.readVarint(countWidth));
    return { type: 'packed', elementType, bytes: this.readSlice(count * BYTE_WIDTH[elementType]) };
  }

  private readVarint(width: number): number | bigint {
    const start = this.consume(width);
    if (width > MAX_EXACT_WIDTH) {
      const digits = this.input.subarray(start, this.cursor);
      return narrowInteger(digits.reduceRight((sum, digit) => sum * 256n + BigInt(digit), 0n));
    }
    let value = 0;
    for (let index = this.cursor - 1; index >= start; index--) value = value * 256 + this.input[index]!;
    return value;
  }

  private readByte(): number {
    return this.input[this.consume(1)]!;
  }

  private readSlice(length: number): Uint8Array {
    const start = this.consume(length);
    return this.input.subarray(start, this.cursor);
  }

  /** Moves past `length` bytes and returns where they start. */
  private consume(length: number): number {
    const start = this.cursor;
    if (length > this.input.length - start) {
      this.cursor = this.itemStart;
      throw new TruncatedError(this.origin + this.itemStart);
    }
    this.cursor += length;
    return start;
  }

  private error(reason: string): BinaryError {
    return new BinaryError(reason, this.origin + this.itemStart);
  }
}

export function* packedElements({ elementType, bytes }: PackedItem): Generator<number | bigint> {
  const view = viewOf(bytes);
  for (let offset = 0; offset < bytes.length; offset += BYTE_WIDTH[elementType]) {
    yield getNumber(view, offset, elementType);
  }
}
