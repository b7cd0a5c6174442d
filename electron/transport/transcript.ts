import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';
import type { Question } from '../../shared/model/connection';
import { unescapeName } from '../../shared/text/tmux-text';

/** Starts each line that the attach script addresses to the app. */
export const REPORT_MARK = '@mullion ';
const MAX_LENGTH = 64 * 1024;
const CONTEXT_LINES = 12;
/** Enough for a QR code. */
const LOGIN_TEXT_LINES = 50;

/** What ssh, the login shell and the attach script print around control mode. It is never logged. */
export class Transcript {
  private readonly decoder = new StringDecoder();
  private text = '';
  private answeredUpTo = 0;

  add(bytes: Buffer): void {
    this.text += this.decoder.write(bytes);
    const excess = Math.max(0, this.text.length - MAX_LENGTH);
    this.text = this.text.slice(excess);
    this.answeredUpTo = Math.max(0, this.answeredUpTo - excess);
  }

  /** What a person would have read. */
  get said(): string[] {
    // A tmux client that fails early closes a control mode that it never opened.
    const lines = this.lines(0).map((line) => line.replace(/^%exit\b ?/, ''));
    return lines.filter((line) => line.trim() !== '' && !line.startsWith(REPORT_MARK));
  }

  /** The rest of the script's report of this name, if it has made one. */
  report(name: string): string | undefined {
    return this.reports(name, 0).at(-1);
  }

  /** What a login has printed since the last answer, such as a link to open or a key to touch. */
  get unanswered(): string | undefined {
    const lines = this.lines(this.answeredUpTo).filter((line) => !line.startsWith(REPORT_MARK));
    return lines.slice(-LOGIN_TEXT_LINES).join('\n').trim() || undefined;
  }

  markAnswered(): void {
    this.answeredUpTo = this.text.length;
  }

  /** Programs ask by printing a line that they do not end. */
  question(): Question | undefined {
    if (this.reports('choose', this.answeredUpTo).length > 0) {
      const sessions = this.reports('session', 0).map((report) => {
        return { windows: parseInt(report), name: unescapeName(report.slice(report.indexOf(' ') + 1)) };
      });
      return { kind: 'session', sessions };
    }
    const lines = this.lines(this.answeredUpTo);
    const prompt = lines.pop()?.trim() ?? '';
    if (!/[:?>]$/.test(prompt)) return undefined;
    const context = lines.slice(-CONTEXT_LINES).join('\n').trim();
    if (/yes\/no|type 'yes'/.test(prompt)) return { kind: 'hostKey', context, prompt };
    return { kind: /(login|user ?name):$/i.test(prompt) ? 'text' : 'secret', context, prompt };
  }

  private reports(name: string, from: number): string[] {
    const start = `${REPORT_MARK}${name} `;
    const complete = this.lines(from).slice(0, -1);
    return complete.filter((line) => `${line} `.startsWith(start)).map((line) => line.slice(start.length));
  }

  private lines(from: number): string[] {
    return this.text
      .slice(from)
      .split('\n')
      .map((line) => stripVTControlCharacters(line).replace(/\x1b\\|(?!\t)\p{Cc}/gu, ''));
  }
}
