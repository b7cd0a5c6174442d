import type { ByteWriter } from '../byte-writer';
import { encodeUtf8 } from '../text/text';
import { MAX_DEPTH, MAX_SMALL, NUMBER_TYPES, type NumberType, Tag, TAG_BITS } from './format';
import { BYTE_WIDTH, narrowestFloat, setNumber, viewOf } from './numbers';

const FLOAT_TAGS = { f16: Tag.F16, f32: Tag.F32, f64: Tag.F64 } as const;
const MAX_UNSIGNED = 2n ** 64n - 1n;
const MAX_SIGNED = 2n ** 63n - 1n;
const MIN_SIGNED = -(2n ** 63n);

/** Writes items of the binary encoding, each in its shortest form. */
export class BinaryEncoder {
  private depth = 0;

  constructor(private readonly output: ByteWriter) {}

  /** Writes plain data. Fields that are undefined are left out, as in JSON. */
  write(value: unknown): void {
    if (value === null || value === undefined) this.writeNull();
    else if (typeof value === 'boolean') this.writeBoolean(value);
    else if (typeof value === 'string') this.writeString(value);
    else if (typeof value === 'number' || typeof value === 'bigint') this.writeNumber(value);
    else if (value instanceof Uint8Array) this.writeBytes(value);
    else if (Array.isArray(value)) this.writeArray(value);
    else if (typeof value === 'object') this.writeObject(value);
    else throw new TypeError(`A ${typeof value} has no binary encoding`);
  }

  writeNull(): void {
    this.writeTag(Tag.Null);
  }

  writeBoolean(value: boolean): void {
    this.writeTag(Tag.Boolean, value ? 1 : 0);
  }

  writeString(text: string): void {
    this.writeBytes(encodeUtf8(text));
  }

  writeBytes(bytes: Uint8Array): void {
    this.writeMagnitude(Tag.SmallBytes, Tag.VarintBytes, bytes.length);
    this.output.write(bytes);
  }

  writeUnsigned(value: number | bigint): void {
    checkInteger(value, 0, MAX_UNSIGNED, 'an unsigned');
    this.writeMagnitude(Tag.SmallUnsigned, Tag.VarintUnsigned, value);
  }

  writeSigned(value: number | bigint): void {
    checkInteger(value, MIN_SIGNED, MAX_SIGNED, 'a signed');
    if (value < 0) this.writeMagnitude(Tag.SmallNegative, Tag.VarintNegative, -value);
    else this.writeMagnitude(Tag.SmallPositive, Tag.VarintPositive, value);
  }

  writeFloat(value: number): void {
    const type = narrowestFloat(value);
    this.writeTag(FLOAT_TAGS[type]);
    this.writeFixed(type, value);
  }

  writePacked(type: NumberType, values: ArrayLike<number | bigint>): void {
    const countWidth = varintWidth(values.length);
    this.writeTag(Tag.Packed, countWidth - 1);
    this.output.writeByte(NUMBER_TYPES.indexOf(type));
    this.writeVarint(values.length, countWidth);
    for (let index = 0; index < values.length; index++) this.writeFixed(type, values[index]!);
  }

  beginArray(): void {
    this.begin(Tag.Array);
  }

  beginObject(): void {
    this.begin(Tag.Object);
  }

  end(): void {
    if (this.depth === 0) throw new Error('There is no open array or object to end');
    this.depth--;
    this.writeTag(Tag.End);
  }

  private begin(tag: number): void {
    if (this.depth === MAX_DEPTH) throw new RangeError(`Nesting is deeper than ${MAX_DEPTH} levels`);
    this.depth++;
    this.writeTag(tag);
  }

  private writeNumber(value: number | bigint): void {
    if (typeof value === 'number' && (!Number.isSafeInteger(value) || Object.is(value, -0))) this.writeFloat(value);
    else if (value < 0) this.writeSigned(value);
    else this.writeUnsigned(value);
  }

  private writeArray(elements: readonly unknown[]): void {
    this.beginArray();
    for (const element of elements) this.write(element);
    this.end();
  }

  private writeObject(fields: object): void {
    this.beginObject();
    for (const [name, value] of Object.entries(fields)) {
      if (value === undefined) continue;
      this.writeString(name);
      this.write(value);
    }
    this.end();
  }

  private writeTag(tag: number, small = 0): void {
    this.output.writeByte(tag | (small << TAG_BITS));
  }

  private writeMagnitude(smallTag: number, varintTag: number, magnitude: number | bigint): void {
    if (magnitude <= MAX_SMALL) return this.writeTag(smallTag, Number(magnitude));
    const width = varintWidth(magnitude);
    this.writeTag(varintTag, width - 1);
    this.writeVarint(magnitude, width);
  }

  private writeVarint(magnitude: number | bigint, width: number): void {
    let rest = magnitude;
    for (let index = 0; index < width; index++) {
      this.output.writeByte(typeof rest === 'bigint' ? Number(rest % 256n) : rest % 256);
      rest = typeof rest === 'bigint' ? rest / 256n : Math.floor(rest / 256);
    }
  }

  private writeFixed(type: NumberType, value: number | bigint): void {
    const width = BYTE_WIDTH[type];
    setNumber(viewOf(this.output.writableSlice(width)), 0, type, value);
    this.output.advance(width);
  }
}

function varintWidth(magnitude: number | bigint): number {
  let width = 1;
  for (let limit = 256; magnitude >= limit; limit *= 256) width++;
  return width;
}

function checkInteger(value: number | bigint, minimum: number | bigint, maximum: bigint, kind: string): void {
  const isExact = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (!isExact || value < minimum || value > maximum) throw new RangeError(`${value} is not ${kind} 64-bit integer`);
}
