import { GrowingWriter } from '../../shared/byte-writer';
import { decodeUtf8 } from '../../shared/text/text';
import { describeSize, JsonLimitError } from './errors';
import { DEFAULT_MAX_VALUE_BYTES, isWrittenAsInteger, Scanner, type TokenType } from './scanner';

export interface ReaderOptions {
  /** For one string or number. */
  maxValueBytes: number;
  /** For one top-level value. Whitespace around it does not count. */
  maxDocumentBytes: number;
  maxDepth: number;
  /** Read integers of up to 64 bits as bigints where a number would round them. */
  bigIntegers: boolean;
}

const READER_DEFAULTS: ReaderOptions = {
  maxValueBytes: DEFAULT_MAX_VALUE_BYTES,
  maxDocumentBytes: 16 * 1024 * 1024,
  maxDepth: 256,
  bigIntegers: false,
};

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

type Container = unknown[] | Record<string, unknown>;

/** Builds values from a scanner's tokens, keeping its place across underruns. */
class ValueBuilder {
  private readonly pieces = new GrowingWriter();
  private readonly open: Container[] = [];
  private key: string | undefined;
  private root: unknown;
  private documentStart: number | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly options: ReaderOptions,
  ) {}

  /** Yields each top-level value that the input so far completes. */
  *values(): Generator<unknown> {
    const { scanner } = this;
    for (;;) {
      if (this.documentStart === undefined) {
        const type = scanner.peekNextTokenType();
        if (type === 'underrun' || type === 'end_of_document') return;
        this.documentStart = scanner.offset;
      }
      const token = scanner.nextWhole(this.pieces, this.options);
      if (scanner.offset - this.documentStart > this.options.maxDocumentBytes) {
        throw this.limitError(`Document too large: over ${describeSize(this.options.maxDocumentBytes)}`);
      }
      if (token === 'underrun') return;
      this.accept(token);
      if (scanner.stackHeight === 0) yield this.takeRoot();
    }
  }

  private accept(token: TokenType): void {
    switch (token) {
      case 'object_begin':
        return this.begin({});
      case 'array_begin':
        return this.begin([]);
      case 'object_end':
      case 'array_end':
        this.open.pop();
        return;
      case 'string':
        return this.acceptString(decodeUtf8(this.scanner.value));
      case 'number':
        return this.add(this.toNumber(decodeUtf8(this.scanner.value)));
      default:
        return this.add(token === 'null' ? null : token === 'true');
    }
  }

  private begin(container: Container): void {
    const { maxDepth } = this.options;
    if (this.open.length === maxDepth) throw this.limitError(`Nesting too deep: over ${maxDepth} levels`);
    this.add(container);
    this.open.push(container);
  }

  private acceptString(text: string): void {
    const parent = this.open.at(-1);
    if (parent !== undefined && !Array.isArray(parent) && this.key === undefined) this.key = text;
    else this.add(text);
  }

  private toNumber(source: string): number | bigint {
    const value = Number(source);
    const isRounded = !Number.isSafeInteger(value) && Math.abs(value) <= 2 ** 64 && isWrittenAsInteger(source);
    return isRounded && this.options.bigIntegers ? BigInt(source) : value;
  }

  private add(value: unknown): void {
    const parent = this.open.at(-1);
    if (parent === undefined) this.root = value;
    else if (Array.isArray(parent)) parent.push(value);
    else setField(parent, this.key!, value);
    this.key = undefined;
  }

  private takeRoot(): unknown {
    const { root } = this;
    this.root = this.documentStart = undefined;
    return root;
  }

  private limitError(reason: string): JsonLimitError {
    return new JsonLimitError(reason, this.scanner.position);
  }
}

function setField(object: Record<string, unknown>, key: string, value: unknown): void {
  // Assigning this one key would replace the prototype.
  if (key === '__proto__')
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  else object[key] = value;
}

/** Yields each top-level value of a stream as soon as it ends, however the values are split or run together. */
export async function* readJsonValues(
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: Partial<ReaderOptions> = {},
): AsyncGenerator<unknown> {
  const scanner = new Scanner({ sequence: true });
  const builder = new ValueBuilder(scanner, { ...READER_DEFAULTS, ...options });
  for await (const chunk of source) {
    scanner.feedInput(chunk);
    yield* builder.values();
  }
  scanner.endInput();
  yield* builder.values();
}

/** Reads exactly one document, such as a file. Some editors put a byte order mark first; it is skipped. */
export function parseJson(bytes: Uint8Array, options: Partial<ReaderOptions> = {}): unknown {
  const hasMark = BYTE_ORDER_MARK.every((byte, index) => bytes[index] === byte);
  const scanner = Scanner.fromCompleteInput(hasMark ? bytes.subarray(BYTE_ORDER_MARK.length) : bytes);
  // Reading to the end is what rejects anything after the value.
  return [...new ValueBuilder(scanner, { ...READER_DEFAULTS, ...options }).values()][0];
}
