import { isUtf8 } from 'node:buffer';
import { type ByteWriter, GrowingWriter } from '../../shared/byte-writer';
import { encodeUtf8 } from '../../shared/text/text';

export interface WriterOptions {
  /** Spaces a level. Without it the output is minified. */
  indent?: number;
  /** Leave out the fields whose value is null, in objects given to `write`. */
  dropNullFields?: boolean;
  /** Quote integers at or beyond ±2^53, which many readers would round. */
  largeIntegersAsStrings?: boolean;
}

/** A value that writes itself, as exactly one JSON value. */
export interface JsonWritable {
  writeJson(writer: JsonWriter): void;
}

const QUOTE = 0x22;
const COMMA = 0x2c;
const SPACE = 0x20;

/** Well past any real data, and well short of the call stack: a cycle gets a clear error. */
const MAX_DEPTH = 1024;

/** By byte: its escape, if it needs one. */
const ESCAPES = Array.from({ length: 256 }, (_, byte) => {
  const quoted = JSON.stringify(String.fromCharCode(byte));
  return quoted[1] === '\\' ? quoted.slice(1, -1) : undefined;
});

const DECIMALS = Array.from({ length: 256 }, (_, byte) => String(byte));

/** Below this length, copying byte by byte is faster than making a view to copy. */
const SHORT_RUN = 24;

const PLAIN_ASCII = /^[ !#-[\]-~]*$/;

/** Streams one JSON document to a byte writer. A call that would make the document invalid throws. */
export class JsonWriter {
  private readonly open: ('array' | 'object')[] = [];
  /** Whether the innermost container, or the document, has nothing in it yet. */
  private isEmpty = true;
  private awaitsFieldValue = false;

  constructor(
    private readonly output: ByteWriter,
    private readonly options: WriterOptions = {},
  ) {}

  beginObject(): void {
    this.begin('object', '{');
  }

  endObject(): void {
    this.end('object', '}');
  }

  beginArray(): void {
    this.begin('array', '[');
  }

  endArray(): void {
    this.end('array', ']');
  }

  field(name: string): void {
    if (this.open.at(-1) !== 'object') throw new Error(`Field "${name}" is outside an object`);
    if (this.awaitsFieldValue) throw new Error(`Field "${name}" follows a field that has no value`);
    this.separate();
    this.writeText(name);
    this.output.writeAscii(this.options.indent ? ': ' : ':');
    this.awaitsFieldValue = true;
  }

  /** Writes text that is already JSON, unchecked, as one value. */
  writeRaw(json: string | Uint8Array): void {
    this.beginValue();
    this.output.write(typeof json === 'string' ? encodeUtf8(json) : json);
  }

  /**
   * Bytes become a string if they are valid UTF-8, and an array of numbers if not. As with `JSON.stringify`, undefined
   * fields are left out, and other values that JSON lacks (undefined, NaN, infinities) become null.
   */
  write(value: unknown): void {
    if (value === null || value === undefined) this.writeWord('null');
    else if (typeof value === 'boolean') this.writeWord(String(value));
    else if (typeof value === 'number' || typeof value === 'bigint') this.writeNumber(value);
    else if (typeof value === 'string') this.writeString(value);
    else if (typeof value !== 'object') throw new TypeError(`A ${typeof value} cannot be written as JSON`);
    else if (value instanceof Uint8Array) this.writeBytes(value);
    else if (Array.isArray(value)) this.writeArray(value);
    else if (writesItself(value)) value.writeJson(this);
    else this.writeObject(value);
  }

  private writeNumber(value: number | bigint): void {
    if (typeof value === 'number' && !Number.isFinite(value)) return this.writeWord('null');
    const isLarge = value >= 2 ** 53 || value <= -(2 ** 53);
    if (isLarge && this.options.largeIntegersAsStrings) this.writeString(BigInt(value).toString());
    else this.writeWord(String(value));
  }

  private writeWord(word: string): void {
    this.beginValue();
    this.output.writeAscii(word);
  }

  private writeString(text: string): void {
    this.beginValue();
    this.writeText(text);
  }

  private writeBytes(bytes: Uint8Array): void {
    if (isUtf8(bytes)) {
      this.beginValue();
      this.writeEscaped(bytes);
    } else {
      this.beginArray();
      for (const byte of bytes) {
        this.separate();
        this.output.writeAscii(DECIMALS[byte]!);
      }
      this.endArray();
    }
  }

  private writeArray(elements: readonly unknown[]): void {
    this.beginArray();
    for (const element of elements) this.write(element);
    this.endArray();
  }

  private writeObject(fields: object): void {
    this.beginObject();
    for (const [name, value] of Object.entries(fields)) {
      if (value === undefined || (value === null && this.options.dropNullFields)) continue;
      this.field(name);
      this.write(value);
    }
    this.endObject();
  }

  private writeText(text: string): void {
    if (text.length > SHORT_RUN || !PLAIN_ASCII.test(text)) return this.writeEscaped(encodeUtf8(text));
    this.output.writeByte(QUOTE);
    this.output.writeAscii(text);
    this.output.writeByte(QUOTE);
  }

  private writeEscaped(utf8: Uint8Array): void {
    this.output.writeByte(QUOTE);
    let runStart = 0;
    for (let index = 0; index < utf8.length; index++) {
      const escape = ESCAPES[utf8[index]!];
      if (escape === undefined) continue;
      this.writeRun(utf8, runStart, index);
      this.output.writeAscii(escape);
      runStart = index + 1;
    }
    this.writeRun(utf8, runStart, utf8.length);
    this.output.writeByte(QUOTE);
  }

  private writeRun(bytes: Uint8Array, start: number, end: number): void {
    if (end - start > SHORT_RUN) this.output.write(bytes.subarray(start, end));
    else for (let index = start; index < end; index++) this.output.writeByte(bytes[index]!);
  }

  private begin(kind: 'array' | 'object', opener: string): void {
    if (this.open.length === MAX_DEPTH)
      throw new RangeError(`The value is circular or nested over ${MAX_DEPTH} levels`);
    this.writeWord(opener);
    this.open.push(kind);
    this.isEmpty = true;
  }

  private end(kind: 'array' | 'object', closer: string): void {
    if (this.open.at(-1) !== kind) throw new Error(`There is no open ${kind} to end`);
    if (this.awaitsFieldValue) throw new Error('The object ends after a field that has no value');
    this.open.pop();
    if (!this.isEmpty) this.breakLine();
    this.output.writeAscii(closer);
    this.isEmpty = false;
  }

  private beginValue(): void {
    const container = this.open.at(-1);
    if (container === 'array') {
      this.separate();
    } else if (container === 'object') {
      if (!this.awaitsFieldValue) throw new Error('A value in an object needs a field name first');
      this.awaitsFieldValue = false;
    } else {
      if (!this.isEmpty) throw new Error('The document is already complete');
      this.isEmpty = false;
    }
  }

  private separate(): void {
    if (!this.isEmpty) this.output.writeByte(COMMA);
    this.isEmpty = false;
    this.breakLine();
  }

  private breakLine(): void {
    if (!this.options.indent) return;
    this.output.writeAscii('\n');
    this.output.repeat(SPACE, this.options.indent * this.open.length);
  }
}

function writesItself(value: object): value is JsonWritable {
  return 'writeJson' in value && typeof value.writeJson === 'function';
}

/** One document and a newline. */
export function toJsonLine(value: unknown, options?: WriterOptions): Uint8Array {
  const output = new GrowingWriter();
  new JsonWriter(output, options).write(value);
  output.writeAscii('\n');
  return output.take();
}
