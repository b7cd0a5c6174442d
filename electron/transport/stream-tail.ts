import { RecentBytes } from './recent-bytes';
import { REPORT_MARK } from './transcript';

const KEPT_BYTES = 4096;
/** Enough for ssh's farewell and a tall prompt. More would be the body of a reply that was cut off. */
const PLAIN_LINES = 4;
const MAX_REASON_LENGTH = 500;

/** The end of a control-mode stream. When that breaks off without `%exit`, others have written its last lines. */
export class StreamTail {
  private readonly recent = new RecentBytes(KEPT_BYTES);

  add(chunk: Buffer): void {
    this.recent.add(chunk);
  }

  /** What came after tmux's last line. */
  get plainText(): string {
    const lines = this.recent.bytes.toString().split('\n');
    const fromTmux = lines.findLastIndex((line) => /^%[a-z]/.test(line));
    return lines.slice(Math.max(fromTmux + 1, lines.length - PLAIN_LINES)).join('\n');
  }

  get reportsNoSession(): boolean {
    return this.recent.bytes.toString().trimEnd().endsWith(`\n${REPORT_MARK}sessions`);
  }

  /** Why tmux's client died, if the attach script outlived it: the script's report is the last line, but no reason. */
  get wordsBeforeReport(): string | undefined {
    const text = this.recent.bytes.toString();
    const end = text.lastIndexOf(`\n${REPORT_MARK}sessions`);
    if (end < 0) return undefined;
    const line = text.slice(0, end).replaceAll('\x1b\\', '').trimEnd().split('\n').at(-1) ?? '';
    const words = /%exit (.*)/.exec(line)?.[1] ?? (line.startsWith('%') ? '' : line);
    return words.trim().slice(0, MAX_REASON_LENGTH) || 'tmux’s client has died';
  }
}
