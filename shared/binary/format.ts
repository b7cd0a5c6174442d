/** The low five bits of an item's first byte. The wire format is that of bufzilla 0.3.2. */
export const Tag = {
  LongBytes: 0,
  VarintBytes: 1,
  SmallBytes: 2,
  U64: 3,
  U32: 4,
  U16: 5,
  U8: 6,
  I64: 7,
  I32: 8,
  I16: 9,
  I8: 10,
  F64: 11,
  F32: 12,
  F16: 13,
  Boolean: 14,
  Null: 15,
  SmallPositive: 16,
  SmallNegative: 17,
  SmallUnsigned: 18,
  VarintPositive: 19,
  VarintNegative: 20,
  VarintUnsigned: 21,
  Array: 22,
  Object: 23,
  End: 24,
  Packed: 25,
} as const;

export const TAG_BITS = 5;
export const TAG_MASK = (1 << TAG_BITS) - 1;

/** The largest number that fits beside the tag. */
export const MAX_SMALL = 7;

export const MAX_DEPTH = 256;

/** In wire order: the index is the element type of packed numbers. */
export const NUMBER_TYPES = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'f16', 'f32', 'f64'] as const;

export type NumberType = (typeof NUMBER_TYPES)[number];
