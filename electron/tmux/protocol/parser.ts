import { CONTROL_MODE_ENTRY, decodeOctal, parseId, partialMarkerLength, ProtocolError } from './protocol';

export interface Block {
  /** Whether it answers a line that this client sent, rather than a hook or tmux's own command line. */
  ours: boolean;
  failed: boolean;
  lines: string[];
}

export type ControlEvent =
  | { type: 'enter' }
  | { type: 'output'; pane: number; bytes: Buffer }
  | ({ type: 'block' } & Block)
  | { type: 'notification'; name: string; rest: string }
  /** A line between blocks that is no notification. */
  | { type: 'text'; line: string }
  | { type: 'exit'; reason: string }
  /** Bytes from before control mode began or after it ended. */
  | { type: 'outside'; bytes: Buffer };

interface OpenBlock {
  /** `TIME NUMBER FLAGS`, which the closing line repeats. */
  guard: string;
  /** If set, the body can forge its closing line, and only this line shows that it is over. */
  nonce: string | undefined;
  lines: Buffer[];
  size: number;
}

const MAX_REPLY_BYTES = 256 * 1024 * 1024;

const TERMINATOR = Buffer.from('\x1b\\', 'latin1');
const OUTPUT = Buffer.from('%output %');
const EXTENDED_OUTPUT = Buffer.from('%extended-output %');
const LAYOUT_IN_REPLY = /^%layout-change (@\d{1,9}) (\{"V"|[0-9a-f]{4},| )/;
const [LF, CR, SPACE, PERCENT, COLON] = [0x0a, 0x0d, 0x20, 0x25, 0x3a];
const EMPTY: Buffer = Buffer.alloc(0);

function startsWith(line: Buffer, prefix: Buffer): boolean {
  for (let at = 0; at < prefix.length; at++) if (line[at] !== prefix[at]) return false;
  return true;
}

/** Turns the bytes of `tmux -CC` into events, however they are chunked. */
export class ControlParser {
  private phase: 'before' | 'control' | 'closing' | 'after' = 'before';
  private heldMarker = EMPTY;
  private partialLine: Buffer[] = [];
  private partialSize = 0;
  private block: OpenBlock | undefined;
  private lastPlainLine = EMPTY;

  constructor(
    private readonly emit: (event: ControlEvent) => void,
    private readonly nonceForNextBlock: () => string | undefined = () => undefined,
  ) {}

  feed(chunk: Buffer): void {
    let rest = chunk;
    if (this.phase === 'before') rest = this.skipTo(CONTROL_MODE_ENTRY, rest);
    if (this.phase === 'control') rest = this.readLines(rest);
    if (this.phase === 'closing') rest = this.skipTo(TERMINATOR, rest);
    if (this.phase === 'after' && rest.length > 0) this.emit({ type: 'outside', bytes: rest });
  }

  /** Whether tmux has handed the terminal back. */
  get finished(): boolean {
    return this.phase === 'after';
  }

  get inReply(): boolean {
    return this.block !== undefined;
  }

  /** The last thing said in plain words, which is the reason when the stream ends without `%exit`. */
  lastWords(): string {
    const line = (this.partialSize > 0 ? Buffer.concat(this.partialLine) : this.lastPlainLine).toString();
    // A crashing server glues its farewell to half a line of output.
    const glued = /%exit (.*)/.exec(line)?.[1];
    return (glued ?? (line.startsWith('%') ? '' : line)).trim().slice(0, 500);
  }

  private skipTo(marker: Buffer, chunk: Buffer): Buffer {
    const bytes = this.heldMarker.length > 0 ? Buffer.concat([this.heldMarker, chunk]) : chunk;
    const found = bytes.indexOf(marker);
    const skipped = found >= 0 ? found : bytes.length - partialMarkerLength(bytes, marker);
    this.heldMarker = found >= 0 ? EMPTY : bytes.subarray(skipped);
    if (skipped > 0) this.emit({ type: 'outside', bytes: bytes.subarray(0, skipped) });
    if (found < 0) return EMPTY;
    this.phase = this.phase === 'before' ? 'control' : 'after';
    if (this.phase === 'control') this.emit({ type: 'enter' });
    return bytes.subarray(found + marker.length);
  }

  private readLines(chunk: Buffer): Buffer {
    let start = 0;
    while (this.phase === 'control') {
      const end = chunk.indexOf(LF, start);
      if (end < 0) {
        this.holdPartialLine(chunk.subarray(start));
        return EMPTY;
      }
      let line = chunk.subarray(start, end);
      if (this.partialSize > 0) {
        line = Buffer.concat([...this.partialLine, line]);
        this.partialLine = [];
        this.partialSize = 0;
      }
      start = end + 1;
      this.readLine(line[line.length - 1] === CR ? line.subarray(0, -1) : line);
    }
    return chunk.subarray(start);
  }

  private holdPartialLine(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.partialLine.push(bytes);
    this.partialSize += bytes.length;
    if (this.partialSize > MAX_REPLY_BYTES) throw new ProtocolError('a line is longer than 256 MiB');
  }

  private readLine(line: Buffer): void {
    if (line.length > 0) this.lastPlainLine = line;
    if (this.block) this.readBlockLine(this.block, line);
    else if (startsWith(line, EXTENDED_OUTPUT)) this.readOutput(line, EXTENDED_OUTPUT.length, true);
    else if (startsWith(line, OUTPUT)) this.readOutput(line, OUTPUT.length, false);
    else this.readNotification(line.toString());
  }

  private readOutput(line: Buffer, idStart: number, extended: boolean): void {
    const idEnd = line.indexOf(SPACE, idStart);
    const separator = extended ? line.indexOf(COLON, idEnd) + 1 : idEnd;
    if (idEnd < 0 || separator <= 0) return;
    const bytes = decodeOctal(line, Math.min(separator + 1, line.length));
    this.emit({ type: 'output', pane: parseId(line.toString('latin1', idStart, idEnd)), bytes });
  }

  private readNotification(line: string): void {
    const [, name, rest = ''] = /^%([a-z-]+)(?: (.*))?$/s.exec(line) ?? [];
    if (name === undefined) {
      this.emit({ type: 'text', line });
    } else if (name === 'begin' && /^\d+ \d+ \d+$/.test(rest)) {
      const nonce = rest.endsWith(' 1') ? this.nonceForNextBlock() : undefined;
      this.block = { guard: rest, nonce, lines: [], size: 0 };
    } else if (name === 'exit') {
      this.phase = 'closing';
      this.emit({ type: 'exit', reason: rest });
    } else {
      this.emit({ type: 'notification', name, rest });
    }
  }

  private readBlockLine(block: OpenBlock, line: Buffer): void {
    // tmux 3.8 announces a layout in the middle of a reply. Text could forge that, so only the window's id counts.
    const changed =
      block.nonce === undefined && line[0] === PERCENT && LAYOUT_IN_REPLY.exec(line.toString('latin1', 0, 64));
    if (changed) return this.emit({ type: 'notification', name: 'layout-change', rest: changed[1]! });
    block.lines.push(line);
    block.size += line.length + 1;
    if (block.size > MAX_REPLY_BYTES) throw new ProtocolError('a reply is longer than 256 MiB');
    const mayBeOver =
      block.nonce === undefined
        ? closes(block, line)
        : line.length === block.nonce.length && line.toString() === block.nonce;
    if (!mayBeOver) return;

    const end = block.lines.findLastIndex((candidate) => closes(block, candidate));
    if (end < 0) throw new ProtocolError('a reply has no end');
    this.block = undefined;
    this.emit({
      type: 'block',
      ours: block.guard.endsWith(' 1'),
      failed: block.lines[end]!.toString().startsWith('%error'),
      lines: block.lines.slice(0, end).map((bodyLine) => bodyLine.toString()),
    });
    for (const later of block.lines.slice(end + 1)) if (this.phase === 'control') this.readLine(later);
  }
}

function closes(block: OpenBlock, line: Buffer): boolean {
  if (line[0] !== PERCENT || line.length > block.guard.length + '%error '.length) return false;
  const text = line.toString();
  return text === `%end ${block.guard}` || text === `%error ${block.guard}`;
}
