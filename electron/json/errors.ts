export interface Position {
  /** From 1. */
  line: number;
  /** From 1, in bytes. */
  column: number;
  /** From 0, across all chunks. */
  offset: number;
}

export abstract class JsonError extends Error {
  readonly line: number;
  readonly column: number;
  readonly offset: number;

  constructor(reason: string, { line, column, offset }: Position) {
    super(`${reason} at line ${line}, column ${column}`);
    this.line = line;
    this.column = column;
    this.offset = offset;
  }
}

/** No further input could make the document valid. */
export class JsonSyntaxError extends JsonError {}

/** The document is valid as far as it goes. */
export class JsonUnexpectedEndError extends JsonError {}

/** The document may be valid, but it is larger or deeper than the caller allows. */
export class JsonLimitError extends JsonError {}

const MEBIBYTE = 1024 * 1024;

export function describeSize(bytes: number): string {
  return bytes > 0 && bytes % MEBIBYTE === 0 ? `${bytes / MEBIBYTE} MiB` : `${bytes} bytes`;
}

export function describeByte(byte: number): string {
  const isVisible = byte > 0x20 && byte < 0x7f;
  return isVisible ? `'${String.fromCharCode(byte)}'` : `byte 0x${byte.toString(16).padStart(2, '0')}`;
}
