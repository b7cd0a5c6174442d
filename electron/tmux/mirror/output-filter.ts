import type { PaneSignal } from '../../../shared/model/session';
import { SignalReader } from './signals';

const [BEL, CAN, SUB, ESC] = [0x07, 0x18, 0x1a, 0x1b];
const byteOf = (character: string): number => character.charCodeAt(0);
const [CSI_START, BACKSLASH, COLON] = [byteOf('['), byteOf('\\'), byteOf(':')];
const [SGR, ERASE, HOME] = [byteOf('m'), byteOf('J'), byteOf('H')];
const STRING_KINDS = new Map<number | undefined, StringKind>([
  [byteOf(']'), 'osc'],
  [byteOf('P'), 'dcs'],
  [byteOf('k'), 'title'],
  [byteOf('_'), 'apc'],
]);

const MAX_CSI_BYTES = 256;
export const MAX_STRING_BYTES = 16 * 1024 * 1024;
const QUERIES = new Map(Object.entries({ '16t': 'cell', '14t': 'area', c: 'attributes', '0c': 'attributes' } as const));
const WINDOW_REPORT = byteOf('t');
const CONTROL_MODE = '1000p';
const EMPTY: Buffer = Buffer.alloc(0);
// xterm.js scrolls the screen into history for 2J as tmux does, but then leaves blank rows in their old colour.
const CLEAR_INTO_HISTORY = Buffer.from('\x1b[2J\x1b[J\x1b[1J');

type StringKind = 'osc' | 'dcs' | 'title' | 'apc';

interface OpenString {
  kind: StringKind;
  parts: Buffer[];
  size: number;
}

/**
 * Rewrites the few sequences that xterm.js would show differently from tmux, and picks out those meant for the app
 * (bell, notifications, clipboard), which must work for panes that have no terminal yet.
 */
export class OutputFilter {
  hasSentPicture = false;
  private isInVirtualPicture = false;
  private carry = EMPTY;
  private open: OpenString | undefined;
  private wentHome = false;
  private readonly signals = new SignalReader();

  constructor(
    private readonly source: 'tmux' | 'shell',
    private readonly signal: (signal: PaneSignal) => void,
  ) {}

  /** Whether the stream is inside an image or another long sequence. */
  get inString(): boolean {
    return this.open !== undefined && this.open.size <= MAX_STRING_BYTES;
  }

  reset(): void {
    this.carry = EMPTY;
    this.open = undefined;
    this.wentHome = false;
  }

  push(chunk: Buffer): Buffer {
    const bytes = this.carry.length > 0 ? Buffer.concat([this.carry, chunk]) : chunk;
    this.carry = EMPTY;
    const kept: Buffer[] = [];
    for (let at = 0; at < bytes.length;) {
      at = this.open ? this.readString(this.open, bytes, at, kept) : this.readText(bytes, at, kept);
    }
    return kept.length === 1 ? kept[0]! : Buffer.concat(kept);
  }

  /** Reads up to the end of the chunk or the first change to make, and returns where it stopped. */
  private readText(bytes: Buffer, start: number, kept: Buffer[]): number {
    let homeEnd = this.wentHome ? start : -1;
    let rang = false;
    const stop = (end: number, next: number, replacement?: Buffer): number => {
      kept.push(bytes.subarray(start, end));
      if (this.signals.isAtPrompt) this.signals.sawEcho(kept.at(-1)!);
      if (replacement) kept.push(replacement);
      this.wentHome = homeEnd === end && !replacement;
      if (rang) this.signal({ kind: 'bell' });
      return next;
    };

    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte > ESC) continue;
      if (byte === BEL) rang = true;
      if (byte !== ESC) continue;

      let end = at + 1;
      let hasColon = false;
      if (bytes[end] === CSI_START) {
        for (end++; end < bytes.length && bytes[end]! >= 0x20 && bytes[end]! < 0x40; end++) {
          if (bytes[end] === COLON) hasColon = true;
        }
      } else if (end < bytes.length) {
        const kind = STRING_KINDS.get(bytes[end]);
        if (!kind) continue;
        this.open = { kind, parts: [], size: 0 };
        homeEnd = -1;
        return stop(at, at + 2);
      }
      if (end - at > MAX_CSI_BYTES) continue;
      if (end === bytes.length) {
        this.carry = bytes.subarray(at);
        return stop(at, end);
      }

      const final = bytes[end];
      if (final === HOME && end === at + 2) homeEnd = end + 1;
      if (final === WINDOW_REPORT) this.query(bytes.toString('latin1', at + 2, end + 1), false);
      if (final === ERASE || (final === SGR && hasColon)) {
        const replacement = rewriteCsi(bytes.toString('latin1', at + 2, end + 1), homeEnd === at);
        if (replacement) return stop(at, end + 1, replacement);
      }
      at = end - 1;
    }
    return stop(bytes.length, bytes.length);
  }

  private readString(open: OpenString, bytes: Buffer, start: number, kept: Buffer[]): number {
    // tmux ends a DCS only at its terminator, which lets the passthrough wrapper hold other sequences.
    const onlyTerminatorEnds = open.kind === 'dcs' && this.source === 'tmux';
    const finish = (end: number, next: number): number => {
      this.open = undefined;
      if (open.size + end - start <= MAX_STRING_BYTES) {
        kept.push(this.translate(open.kind, Buffer.concat([...open.parts, bytes.subarray(start, end)])));
      }
      return next;
    };

    if (onlyTerminatorEnds && open.size < CONTROL_MODE.length) {
      const end = start + CONTROL_MODE.length - open.size;
      if (Buffer.concat([...open.parts, bytes.subarray(start, end)]).toString() === CONTROL_MODE) {
        this.signal({ kind: 'nested-control-mode' });
      }
    }

    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte > ESC) continue;
      if (byte === ESC) {
        if (at + 1 === bytes.length) break;
        if (bytes[at + 1] === BACKSLASH) return finish(at, at + 2);
        if (!onlyTerminatorEnds) return finish(at, at);
        at++;
      } else if (!onlyTerminatorEnds && (byte === CAN || byte === SUB || (byte === BEL && open.kind === 'osc'))) {
        return finish(at, at + 1);
      }
    }
    this.carry = bytes.subarray(at);
    open.size += at - start;
    if (open.size <= MAX_STRING_BYTES) open.parts.push(bytes.subarray(start, at));
    else open.parts = [];
    return bytes.length;
  }

  private translate(kind: StringKind, body: Buffer, wrapped = false): Buffer {
    if (kind === 'title') return EMPTY;
    if (kind === 'apc') return this.graphics(body.toString('latin1'));
    const head = body.toString('latin1', 0, 32);
    if (kind === 'dcs' && head.startsWith('tmux;')) return wrapped ? EMPTY : this.unwrap(body);

    if (kind === 'osc') {
      const code = /^\d+(?=;)/.exec(head)?.[0] ?? '';
      const signal = this.signals.read(code, body.toString('utf8', code.length + 1));
      if (signal) this.signal(signal);
      if (code === '52') return EMPTY;
    }
    const isImage = kind === 'osc' ? head.startsWith('1337;File=') : /^[\d;]*q/.test(head);
    const sequence = [Buffer.from(kind === 'osc' ? '\x1b]' : '\x1bP'), body, Buffer.from('\x1b\\')];
    if (this.source === 'shell') return Buffer.concat(sequence);
    if (body.includes(ESC)) return EMPTY;
    if (isImage) this.signal({ kind: 'image' });
    // tmux does not move the cursor for an image, so neither may the terminal.
    if (isImage) return Buffer.concat([Buffer.from('\x1b7'), ...sequence, Buffer.from('\x1b8')]);
    return kind === 'osc' && (!wrapped || head.startsWith('133;')) ? Buffer.concat(sequence) : EMPTY;
  }

  /** Of what is passed through tmux, only signals and images are honoured: anything else would change the grid. */
  private unwrap(body: Buffer): Buffer {
    const inner = body.toString('latin1', 'tmux;'.length).replaceAll('\x1b\x1b', '\x1b');
    const shown: Buffer[] = [];
    // A wrapper may hold several sequences.
    for (const [, opener = '', content = ''] of inner.matchAll(/\x1b([[\]P_])([^\x07\x1b]*)/g)) {
      const kind = STRING_KINDS.get(byteOf(opener));
      if (kind) shown.push(this.translate(kind, Buffer.from(content, 'latin1'), true));
      else this.query(content, true);
    }
    return Buffer.concat(shown);
  }

  private query(sequence: string, isWrapped: boolean): void {
    const what = QUERIES.get(sequence);
    if (what) this.signal({ kind: 'query', what, isWrapped });
  }

  /** Only a plain shell's terminal gets any of it: the pictures that have no placeholders. */
  private graphics(body: string): Buffer {
    if (body[0] !== 'G') return EMPTY;
    this.hasSentPicture = true;
    this.signal({ kind: 'graphics', command: body.slice(1) });
    const keys = body.slice(1, MAX_CSI_BYTES).split(';')[0]!.split(',');
    const isVirtual = this.isInVirtualPicture || keys.includes('U=1');
    this.isInVirtualPicture = isVirtual && keys.includes('m=1');
    return this.source === 'tmux' || isVirtual ? EMPTY : Buffer.from(`\x1b_${body}\x1b\\`, 'latin1');
  }
}

function rewriteCsi(sequence: string, atHome: boolean): Buffer | undefined {
  if (sequence === '2J' || (atHome && (sequence === 'J' || sequence === '0J'))) return CLEAR_INTO_HISTORY;
  // tmux takes `38:2:R:G:B`; xterm.js needs the colour space's empty field before R.
  const fixed = sequence.replace(/(?<=^|;)([345]8:2):(\d+:\d+:\d+)(?=[;m])/g, '$1::$2');
  return fixed === sequence ? undefined : Buffer.from(`\x1b[${fixed}`, 'latin1');
}
