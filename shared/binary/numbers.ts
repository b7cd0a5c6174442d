import type { NumberType } from './format';

export const BYTE_WIDTH: Record<NumberType, number> = {
  u8: 1,
  i8: 1,
  u16: 2,
  i16: 2,
  u32: 4,
  i32: 4,
  u64: 8,
  i64: 8,
  f16: 2,
  f32: 4,
  f64: 8,
};

const HALF_SIGN = 0x8000;
const HALF_INFINITY = 0x7c00;
const HALF_NAN = 0x7e00;
const HALF_FRACTIONS = 1024;
const HALF_BIAS = 15;

/** Integers are numbers wherever that is exact, and bigints beyond. */
export function narrowInteger(value: bigint): number | bigint {
  const narrowed = Number(value);
  return Number.isSafeInteger(narrowed) ? narrowed : value;
}

function fromHalfBits(bits: number): number {
  const sign = bits & HALF_SIGN ? -1 : 1;
  const exponent = (bits & HALF_INFINITY) / HALF_FRACTIONS;
  const fraction = (bits % HALF_FRACTIONS) / HALF_FRACTIONS;
  if ((bits & HALF_INFINITY) === HALF_INFINITY) return fraction === 0 ? sign * Infinity : NaN;
  if (exponent === 0) return sign * fraction * 2 ** (1 - HALF_BIAS);
  return sign * (1 + fraction) * 2 ** (exponent - HALF_BIAS);
}

function toHalfBits(value: number): number {
  if (Number.isNaN(value)) return HALF_NAN;
  const sign = value < 0 || Object.is(value, -0) ? HALF_SIGN : 0;
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return sign | HALF_INFINITY;
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), 1 - HALF_BIAS);
  // The significand's leading one carries into the exponent field, so subnormals need no case of their own.
  const significand = Math.round((magnitude / 2 ** exponent) * HALF_FRACTIONS);
  return sign | Math.min((exponent + HALF_BIAS - 1) * HALF_FRACTIONS + significand, HALF_INFINITY);
}

/** The narrowest float that loses nothing of the value. */
export function narrowestFloat(value: number): 'f16' | 'f32' | 'f64' {
  if (Object.is(fromHalfBits(toHalfBits(value)), value)) return 'f16';
  return Math.fround(value) === value ? 'f32' : 'f64';
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function getNumber(view: DataView, offset: number, type: NumberType): number | bigint {
  switch (type) {
    case 'u8':
      return view.getUint8(offset);
    case 'i8':
      return view.getInt8(offset);
    case 'u16':
      return view.getUint16(offset, true);
    case 'i16':
      return view.getInt16(offset, true);
    case 'u32':
      return view.getUint32(offset, true);
    case 'i32':
      return view.getInt32(offset, true);
    case 'u64':
      return narrowInteger(view.getBigUint64(offset, true));
    case 'i64':
      return narrowInteger(view.getBigInt64(offset, true));
    case 'f16':
      return fromHalfBits(view.getUint16(offset, true));
    case 'f32':
      return view.getFloat32(offset, true);
    case 'f64':
      return view.getFloat64(offset, true);
  }
}

/** Integers that do not fit wrap around, as in a typed array. */
export function setNumber(view: DataView, offset: number, type: NumberType, value: number | bigint): void {
  switch (type) {
    case 'u8':
    case 'i8':
      return view.setUint8(offset, Number(value));
    case 'u16':
    case 'i16':
      return view.setUint16(offset, Number(value), true);
    case 'u32':
    case 'i32':
      return view.setUint32(offset, Number(value), true);
    case 'u64':
    case 'i64':
      return view.setBigUint64(offset, BigInt(value), true);
    case 'f16':
      return view.setUint16(offset, toHalfBits(Number(value)), true);
    case 'f32':
      return view.setFloat32(offset, Number(value), true);
    case 'f64':
      return view.setFloat64(offset, Number(value), true);
  }
}
