const LOWEST_CONTINUATION = 0x80;
const HIGHEST_CONTINUATION = 0xbf;

/** Checks multi-byte characters a byte at a time, so that a chunk may end inside one. */
export class Utf8Validator {
  private remaining = 0;
  private lowest = LOWEST_CONTINUATION;
  private highest = HIGHEST_CONTINUATION;

  get isInsideCharacter(): boolean {
    return this.remaining > 0;
  }

  /** Takes the next byte of a multi-byte character; false if it cannot stand there. */
  accept(byte: number): boolean {
    if (this.remaining === 0) return this.acceptLead(byte);
    if (byte < this.lowest || byte > this.highest) return false;
    this.lowest = LOWEST_CONTINUATION;
    this.highest = HIGHEST_CONTINUATION;
    this.remaining--;
    return true;
  }

  private acceptLead(byte: number): boolean {
    if (byte < 0xc2 || byte > 0xf4) return false;
    this.remaining = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    // A narrower second byte rules out overlong forms, surrogates and all above U+10FFFF.
    if (byte === 0xe0) this.lowest = 0xa0;
    else if (byte === 0xf0) this.lowest = 0x90;
    else if (byte === 0xed) this.highest = 0x9f;
    else if (byte === 0xf4) this.highest = 0x8f;
    return true;
  }
}
