import type { GrowingWriter } from '../../shared/byte-writer';
import { BitStack } from './bit-stack';
import {
  describeByte,
  describeSize,
  JsonError,
  JsonLimitError,
  JsonSyntaxError,
  JsonUnexpectedEndError,
  type Position,
} from './errors';
import { EscapeDecoder } from './escape-decoder';
import { isCompleteNumber, nextNumberState, NUMBER_START } from './number-grammar';
import { endOfPlainRun } from './plain-run';
import { Utf8Validator } from './utf8-validator';

export { isWrittenAsInteger } from './number-grammar';

type Literal = 'true' | 'false' | 'null';

/** `underrun` means that the chunk is used up: feed another or end the input, then ask again. */
export type TokenType =
  | 'object_begin'
  | 'object_end'
  | 'array_begin'
  | 'array_end'
  | Literal
  | 'number'
  | 'string'
  | 'end_of_document'
  | 'underrun';

/** Partial tokens are followed by more of their kind, then by the `number` or `string` that ends the value. */
export type Token = TokenType | 'partial_number' | 'partial_string';

export interface ScannerOptions {
  /** Accept any number of top-level values, one after another, instead of exactly one. */
  sequence?: boolean;
}

export interface CollectOptions {
  /** Never let `value` be a view of the input. */
  alwaysCopy?: boolean;
  maxValueBytes?: number;
}

export const DEFAULT_MAX_VALUE_BYTES = 4 * 1024 * 1024;

/** Between tokens, what comes next; from `InLiteral` on, the token that a chunk ended in. */
const enum State {
  Value,
  ValueOrArrayEnd,
  Key,
  KeyOrObjectEnd,
  Colon,
  AfterValue,
  InLiteral,
  InNumber,
  InString,
  InEscape,
}

const enum Byte {
  None = -1,
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  CloseBrace = 0x7d,
  FirstNonAscii = 0x80,
}

const NO_BYTES: Uint8Array = new Uint8Array(0);

const VALUE_STARTS = new Array<TokenType | undefined>(256).fill(undefined);
for (const [characters, type] of [
  ['{', 'object_begin'],
  ['[', 'array_begin'],
  ['"', 'string'],
  ['-0123456789', 'number'],
  ['t', 'true'],
  ['f', 'false'],
  ['n', 'null'],
] as const) {
  for (const character of characters) VALUE_STARTS[character.charCodeAt(0)] = type;
}

/**
 * A pull tokenizer for strict RFC 8259 JSON, fed whole or a chunk at a time. A token is only its type, and its bytes
 * are in `value`, so that scanning allocates nothing. A scanner that has thrown cannot be used again.
 */
export class Scanner {
  private input = NO_BYTES;
  private words = new DataView(NO_BYTES.buffer);
  private cursor = 0;
  private hasEnded = false;
  private chunkOffset = 0;
  private line = 1;
  private lineOffset = 0;

  private state = State.Value;
  /** True for an object, false for an array. */
  private readonly containers = new BitStack();
  private readonly isSequence: boolean;
  private skipHeight: number | undefined;

  private stringIsKey = false;
  private numberState = NUMBER_START;
  private literal: Literal = 'null';
  private literalIndex = 0;
  private readonly utf8 = new Utf8Validator();
  private readonly escape = new EscapeDecoder();

  private valueSource = NO_BYTES;
  private valueStart = 0;
  private valueEnd = 0;

  constructor({ sequence = false }: ScannerOptions = {}) {
    this.isSequence = sequence;
  }

  static fromCompleteInput(input: Uint8Array): Scanner {
    const scanner = new Scanner();
    scanner.feedInput(input);
    scanner.endInput();
    return scanner;
  }

  /** The bytes of the last string or number token: decoded for a string, source text for a number. Do not change them. */
  get value(): Uint8Array {
    return this.valueSource.subarray(this.valueStart, this.valueEnd);
  }

  /** How many arrays and objects are open. */
  get stackHeight(): number {
    return this.containers.height;
  }

  /** How many bytes have been scanned, across all chunks. */
  get offset(): number {
    return this.chunkOffset + this.cursor;
  }

  get position(): Position {
    return { line: this.line, column: this.offset - this.lineOffset + 1, offset: this.offset };
  }

  /** The chunk is not copied, so it must stay as it is until the next underrun. */
  feedInput(chunk: Uint8Array): void {
    if (this.hasEnded) throw new Error('Input was fed after endInput');
    if (this.cursor < this.input.length) throw new Error('Input was fed before the last chunk was used up');
    this.chunkOffset += this.input.length;
    this.input = chunk;
    this.words = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    this.cursor = 0;
  }

  endInput(): void {
    this.hasEnded = true;
  }

  next(): Token {
    if (this.state >= State.InLiteral) return this.resumeToken();
    const type = this.findToken();
    switch (type) {
      case 'string':
        this.stringIsKey = this.state === State.Key || this.state === State.KeyOrObjectEnd;
        this.cursor++;
        return this.scanString();
      case 'number':
        this.numberState = NUMBER_START;
        return this.scanNumber();
      case 'object_begin':
      case 'array_begin':
        this.cursor++;
        this.containers.push(type === 'object_begin');
        this.state = type === 'object_begin' ? State.KeyOrObjectEnd : State.ValueOrArrayEnd;
        return type;
      case 'object_end':
      case 'array_end':
        this.cursor++;
        this.containers.pop();
        this.state = State.AfterValue;
        return type;
      case 'true':
      case 'false':
      case 'null':
        this.literal = type;
        this.literalIndex = 0;
        return this.scanLiteral();
      default:
        return type;
    }
  }

  /** What `next` is about to return, or is in the middle of. Asking again gives the same answer. */
  peekNextTokenType(): TokenType {
    if (this.state < State.InLiteral) return this.findToken();
    if (this.state === State.InLiteral) return this.literal;
    return this.state === State.InNumber ? 'number' : 'string';
  }

  /**
   * Like `next`, but `value` is then a whole string or number. Pieces are joined in `buffer`, which starts empty and
   * is left empty; after an underrun, call again with the same one.
   */
  nextWhole(buffer: GrowingWriter, options: CollectOptions = {}): TokenType {
    const { alwaysCopy = false, maxValueBytes = DEFAULT_MAX_VALUE_BYTES } = options;
    for (;;) {
      const token = this.next();
      const isPartial = token === 'partial_string' || token === 'partial_number';
      if (!isPartial && token !== 'string' && token !== 'number') return token;
      if (buffer.length + this.valueEnd - this.valueStart > maxValueBytes) {
        throw new JsonLimitError(`Value too long: over ${describeSize(maxValueBytes)}`, this.position);
      }
      if (!isPartial && !alwaysCopy && buffer.length === 0) return token;
      buffer.write(this.value);
      if (isPartial) continue;
      const joined = buffer.take();
      this.setValue(joined, 0, joined.length);
      return token;
    }
  }

  /** Checks and passes over the next value. Returns false on an underrun; call it again after more input. */
  skipValue(): boolean {
    if (this.skipHeight === undefined) {
      const type = this.peekNextTokenType();
      if (type === 'underrun') return false;
      if (type === 'object_end' || type === 'array_end' || type === 'end_of_document') {
        throw new Error(`There is no value to skip: the next token is ${type}`);
      }
      this.skipHeight = this.stackHeight;
    }
    do {
      if (this.next() === 'underrun') return false;
    } while (this.stackHeight > this.skipHeight || this.state >= State.InLiteral);
    this.skipHeight = undefined;
    return true;
  }

  /** Passes over tokens until only `height` containers are open. Returns false on an underrun, like `skipValue`. */
  skipUntilStackHeight(height: number): boolean {
    if (height < 0) throw new RangeError(`A stack height cannot be ${height}`);
    while (this.stackHeight > height) {
      if (this.next() === 'underrun') return false;
    }
    return true;
  }

  /** Passes over whitespace, commas and colons, and stops on the first byte of a token. */
  private findToken(): TokenType {
    for (;;) {
      const byte = this.skipWhitespace();
      if (byte === Byte.None) return this.canEndHere() ? 'end_of_document' : this.underrun();
      switch (this.state) {
        case State.AfterValue: {
          const closer = this.scanSeparator(byte);
          if (closer !== undefined) return closer;
          break;
        }
        case State.Colon:
          if (byte !== Byte.Colon) throw this.unexpected("':'", this.cursor);
          this.cursor++;
          this.state = State.Value;
          break;
        case State.Key:
        case State.KeyOrObjectEnd:
          if (byte === Byte.Quote) return 'string';
          if (byte === Byte.CloseBrace && this.state === State.KeyOrObjectEnd) return 'object_end';
          throw this.unexpected('a key in double quotes', this.cursor);
        default: {
          const type = VALUE_STARTS[byte];
          if (type !== undefined) return type;
          if (byte === Byte.CloseBracket && this.state === State.ValueOrArrayEnd) return 'array_end';
          throw this.unexpected('a value', this.cursor);
        }
      }
    }
  }

  /** After a value: moves on to the next one, or names the token that closes the container. */
  private scanSeparator(byte: Byte): TokenType | undefined {
    if (this.containers.height === 0) {
      if (!this.isSequence) throw this.unexpected('the end of the input', this.cursor);
      this.state = State.Value;
      return undefined;
    }
    const inObject = this.containers.top;
    if (byte === Byte.Comma) {
      this.cursor++;
      this.state = inObject ? State.Key : State.Value;
      return undefined;
    }
    if (byte === (inObject ? Byte.CloseBrace : Byte.CloseBracket)) return inObject ? 'object_end' : 'array_end';
    throw this.unexpected(inObject ? "',' or '}'" : "',' or ']'", this.cursor);
  }

  private skipWhitespace(): Byte {
    const { input } = this;
    for (let cursor = this.cursor; cursor < input.length; cursor++) {
      const byte: Byte = input[cursor]!;
      if (byte === Byte.LineFeed) {
        this.line++;
        this.lineOffset = this.chunkOffset + cursor + 1;
      } else if (byte > Byte.Space || (byte !== Byte.Space && byte !== Byte.Tab && byte !== Byte.Return)) {
        this.cursor = cursor;
        return byte;
      }
    }
    this.cursor = input.length;
    return Byte.None;
  }

  private resumeToken(): Token {
    if (this.state === State.InString) return this.scanString();
    if (this.state === State.InEscape) return this.scanEscape();
    return this.state === State.InNumber ? this.scanNumber() : this.scanLiteral();
  }

  private scanLiteral(): Token {
    const { input, literal } = this;
    this.state = State.InLiteral;
    for (; this.literalIndex < literal.length; this.literalIndex++, this.cursor++) {
      if (this.cursor === input.length) return this.underrun();
      if (input[this.cursor] !== literal.charCodeAt(this.literalIndex)) throw this.unexpected(literal, this.cursor);
    }
    this.state = State.AfterValue;
    return literal;
  }

  private scanNumber(): Token {
    const { input, cursor: start } = this;
    let { cursor, numberState } = this;
    for (; cursor < input.length; cursor++) {
      const byte: Byte = input[cursor]!;
      const following = nextNumberState(numberState, byte);
      if (following === NUMBER_START) {
        if (!isCompleteNumber(numberState)) throw this.unexpected('a digit', cursor);
        if (byte >= Byte.Zero && byte <= Byte.Nine) throw this.syntaxError('A number has a leading zero', cursor);
        break;
      }
      numberState = following;
    }
    this.cursor = cursor;
    this.setValue(input, start, cursor);
    if (cursor < input.length || (this.hasEnded && isCompleteNumber(numberState))) {
      this.state = State.AfterValue;
      return 'number';
    }
    this.state = State.InNumber;
    this.numberState = numberState;
    return cursor > start && !this.hasEnded ? 'partial_number' : this.underrun();
  }

  private scanString(): Token {
    const { input, cursor: start } = this;
    let cursor = this.utf8.isInsideCharacter ? this.scanCharacter(start) : start;
    for (;;) {
      cursor = endOfPlainRun(input, this.words, cursor);
      if (cursor === input.length) break;
      const byte: Byte = input[cursor]!;
      if (byte >= Byte.FirstNonAscii) {
        cursor = this.scanCharacter(cursor);
      } else if (byte < Byte.Space) {
        throw this.syntaxError(`A string holds an unescaped control character (${describeByte(byte)})`, cursor);
      } else {
        this.cursor = cursor + 1;
        this.setValue(input, start, cursor);
        if (byte === Byte.Quote) {
          this.state = this.stringIsKey ? State.Colon : State.AfterValue;
          return 'string';
        }
        this.state = State.InEscape;
        return cursor > start ? 'partial_string' : this.scanEscape();
      }
    }
    this.cursor = cursor;
    this.state = State.InString;
    this.setValue(input, start, cursor);
    return cursor > start && !this.hasEnded ? 'partial_string' : this.underrun();
  }

  /** Returns the index after a multi-byte character, or after as much of it as the chunk holds. */
  private scanCharacter(start: number): number {
    const { input, utf8 } = this;
    for (let cursor = start; cursor < input.length; cursor++) {
      const byte = input[cursor]!;
      if (!utf8.accept(byte)) throw this.syntaxError(`A string holds invalid UTF-8 (${describeByte(byte)})`, cursor);
      if (!utf8.isInsideCharacter) return cursor + 1;
    }
    return input.length;
  }

  private scanEscape(): Token {
    while (this.cursor < this.input.length) {
      const step = this.escape.accept(this.input[this.cursor++]!);
      if (step === 'more') continue;
      if ('expected' in step) throw this.unexpected(step.expected, this.cursor - 1);
      this.setValue(step, 0, step.length);
      this.state = State.InString;
      return 'partial_string';
    }
    return this.underrun();
  }

  private setValue(source: Uint8Array, start: number, end: number): void {
    this.valueSource = source;
    this.valueStart = start;
    this.valueEnd = end;
  }

  private canEndHere(): boolean {
    return this.hasEnded && this.containers.height === 0 && (this.state === State.AfterValue || this.isSequence);
  }

  private underrun(): 'underrun' {
    if (this.hasEnded) throw new JsonUnexpectedEndError('Unexpected end of input', this.position);
    return 'underrun';
  }

  private unexpected(expected: string, index: number): JsonSyntaxError {
    return this.syntaxError(`Expected ${expected} but found ${describeByte(this.input[index]!)}`, index);
  }

  private syntaxError(reason: string, index: number): JsonSyntaxError {
    this.cursor = index;
    return new JsonSyntaxError(reason, this.position);
  }
}

/** Whether the bytes are exactly one JSON document. */
export function validate(bytes: Uint8Array): boolean {
  const scanner = Scanner.fromCompleteInput(bytes);
  try {
    scanner.skipValue();
    return scanner.next() === 'end_of_document';
  } catch (error) {
    if (error instanceof JsonError) return false;
    throw error;
  }
}
