/** The end of a stream. Adding to it copies nothing. */
export class RecentBytes {
  private chunks: Buffer[] = [];
  private first = 0;
  private size = 0;

  constructor(private readonly limit: number) {}

  add(chunk: Buffer): void {
    if (chunk.length === 0) return;
    this.chunks.push(chunk);
    this.size += chunk.length;
    while (this.size - this.chunks[this.first]!.length >= this.limit) this.size -= this.chunks[this.first++]!.length;
    // Shifting a long array for each chunk would take quadratic time.
    if (this.first > this.chunks.length / 2) [this.chunks, this.first] = [this.chunks.slice(this.first), 0];
  }

  get bytes(): Buffer {
    return Buffer.concat(this.chunks.slice(this.first)).subarray(-this.limit);
  }
}
