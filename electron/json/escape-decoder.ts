import { encodeUtf8 } from '../../shared/text/text';

const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const HEX_DIGITS = 4;

/** Control characters are the commonest escapes in terminal text; this spares encoding each one. */
const ASCII = Array.from({ length: 0x80 }, (_, code) => Uint8Array.of(code));

const SHORT_ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }).map(
    ([letter, meaning]) => [letter.charCodeAt(0), encodeUtf8(meaning)],
  ),
);

/** The decoded bytes, a request for the next byte, or what should have stood where this one does. */
export type EscapeStep = Uint8Array | 'more' | { expected: string };

/** Decodes what follows a backslash a byte at a time, so that a chunk may end inside an escape. */
export class EscapeDecoder {
  private awaiting: 'letter' | 'digit' | 'pair_backslash' | 'pair_u' = 'letter';
  private digits = 0;
  private unit = 0;
  private highSurrogate = 0;

  accept(byte: number): EscapeStep {
    switch (this.awaiting) {
      case 'letter':
        if (byte === LETTER_U) return this.beginDigits();
        return SHORT_ESCAPES.get(byte) ?? { expected: 'one of "\\/bfnrtu after a backslash' };
      case 'digit':
        return this.acceptDigit(byte);
      case 'pair_backslash':
        this.awaiting = 'pair_u';
        return byte === BACKSLASH ? 'more' : { expected: 'a low surrogate' };
      case 'pair_u':
        return byte === LETTER_U ? this.beginDigits() : { expected: 'a low surrogate' };
    }
  }

  private beginDigits(): EscapeStep {
    this.awaiting = 'digit';
    this.digits = 0;
    this.unit = 0;
    return 'more';
  }

  private acceptDigit(byte: number): EscapeStep {
    const digit = hexValue(byte);
    if (digit === undefined) return { expected: 'a hexadecimal digit' };
    this.unit = this.unit * 16 + digit;
    this.digits++;
    // Two digits decide what a unit is. Failing there keeps "unexpected end" for input that could still be valid.
    const isLowSurrogate = this.digits === 2 && this.unit >= 0xdc && this.unit <= 0xdf;
    if (this.highSurrogate === 0) {
      if (isLowSurrogate) return { expected: 'a high surrogate before a low one' };
    } else if ((this.digits === 1 && digit !== 0xd) || (this.digits === 2 && !isLowSurrogate)) {
      return { expected: 'a low surrogate' };
    }
    return this.digits < HEX_DIGITS ? 'more' : this.finishUnit();
  }

  private finishUnit(): EscapeStep {
    const { highSurrogate, unit } = this;
    if (unit >= 0xd800 && unit <= 0xdbff) {
      this.highSurrogate = unit;
      this.awaiting = 'pair_backslash';
      return 'more';
    }
    this.highSurrogate = 0;
    this.awaiting = 'letter';
    if (highSurrogate !== 0) return encodeUtf8(String.fromCharCode(highSurrogate, unit));
    return ASCII[unit] ?? encodeUtf8(String.fromCharCode(unit));
  }
}

function hexValue(byte: number): number | undefined {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lowerCase = byte | 0x20;
  return lowerCase >= 0x61 && lowerCase <= 0x66 ? lowerCase - 0x61 + 10 : undefined;
}
