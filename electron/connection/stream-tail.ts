import { REPORT_MARK } from './attach-command';

const KEPT_BYTES = 4096;
/** Enough for ssh's farewell and a tall prompt. More would be the body of a reply that was cut off. */
const PLAIN_LINES = 4;
const MAX_REASON_LENGTH = 500;

/** The end of a control-mode stream. When that breaks off without `%exit`, others have written its last lines. */
export class StreamTail {
  private readonly chunks: Buffer[] = [];
  private size = 0;

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
    while (this.size - this.chunks[0]!.length >= KEPT_BYTES) this.size -= this.chunks.shift()!.length;
  }

  /** What came after tmux's last line. */
  get plainText(): string {
    const lines = this.text.split('\n');
    const fromTmux = lines.findLastIndex((line) => /^%[a-z]/.test(line));
    return lines.slice(Math.max(fromTmux + 1, lines.length - PLAIN_LINES)).join('\n');
  }

  /** Why tmux's client died, if the attach script outlived it: the script's report is the last line, but no reason. */
  get wordsBeforeReport(): string | undefined {
    const { text } = this;
    const end = text.lastIndexOf(`\n${REPORT_MARK}sessions`);
    if (end < 0) return undefined;
    const line = text.slice(0, end).replaceAll('\x1b\\', '').trimEnd().split('\n').at(-1) ?? '';
    const words = /%exit (.*)/.exec(line)?.[1] ?? (line.startsWith('%') ? '' : line);
    return words.trim().slice(0, MAX_REASON_LENGTH) || 'tmux’s client has died';
  }

  private get text(): string {
    return Buffer.concat(this.chunks).subarray(-KEPT_BYTES).toString();
  }
}
