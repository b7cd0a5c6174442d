export class BitStack {
  private bytes = new Uint8Array(32);
  private count = 0;

  get height(): number {
    return this.count;
  }

  /** The stack must not be empty. */
  get top(): boolean {
    const index = this.count - 1;
    return (this.bytes[index >>> 3]! & (1 << (index & 7))) !== 0;
  }

  push(bit: boolean): void {
    const index = this.count >>> 3;
    if (index === this.bytes.length) {
      const larger = new Uint8Array(index * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    const mask = 1 << (this.count++ & 7);
    this.bytes[index] = bit ? this.bytes[index]! | mask : this.bytes[index]! & ~mask;
  }

  pop(): void {
    this.count--;
  }
}
