import { quote } from '../protocol/quote';

export interface Word {
  /** Unquoted; for a `{ … }` block, what is between the braces. */
  text: string;
  /** As written, so that tmux can still expand `~` and `$VAR` in it. */
  source: string;
  isBlock: boolean;
}

export type Statement = Word[];

const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
};
const MAX_DEPTH = 64;

/** Reads tmux's command language far enough to see which commands a binding holds. */
class StatementReader {
  private at = 0;

  constructor(private readonly text: string) {}

  statements(depth: number): Statement[] {
    if (depth > MAX_DEPTH) throw new Error(`The tmux command nests more than ${MAX_DEPTH} deep`);
    const statements: Statement[] = [[]];
    while (this.at < this.text.length) {
      const character = this.text[this.at]!;
      if (character === '}' && depth > 0) break;
      if (character === ';' || character === '\n') statements.push([]);
      if (/[\s;]/.test(character)) this.at++;
      else if (this.text.startsWith('\\\n', this.at)) this.at += 2;
      else if (character === '#' && this.text[this.at + 1] !== '{') this.take(/[^\n]*/y);
      else statements.at(-1)!.push(character === '{' ? this.block(depth) : this.word(depth));
    }
    return statements.filter((statement) => statement.length > 0);
  }

  private block(depth: number): Word {
    const start = this.at++;
    this.statements(depth + 1);
    if (this.text[this.at++] !== '}') throw new Error('The tmux command has a { without its }');
    const source = this.text.slice(start, this.at);
    return { text: source.slice(1, -1).trim(), source, isBlock: true };
  }

  private word(depth: number): Word {
    const start = this.at;
    const bytes: Buffer[] = [];
    let openQuote = '';
    while (this.at < this.text.length) {
      const character = String.fromCodePoint(this.text.codePointAt(this.at)!);
      if (openQuote === '' && (/[\s;]/.test(character) || (character === '}' && depth > 0))) break;
      this.at += character.length;
      if (character === openQuote) openQuote = '';
      else if (openQuote === '' && (character === '"' || character === "'")) openQuote = character;
      else bytes.push(character === '\\' && openQuote !== "'" ? this.escape() : Buffer.from(character));
    }
    return { text: Buffer.concat(bytes).toString(), source: this.text.slice(start, this.at), isBlock: false };
  }

  private escape(): Buffer {
    const octal = this.take(/[0-3][0-7]{2}/y);
    if (octal) return Buffer.of(parseInt(octal, 8));
    const unicode = this.take(/u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}/y);
    if (unicode) return Buffer.from(String.fromCodePoint(parseInt(unicode.slice(1), 16)));
    const character = this.take(/./suy);
    return Buffer.from(ESCAPES[character] ?? character);
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0] ?? '';
    this.at += taken.length;
    return taken;
  }
}

export function parseStatements(text: string): Statement[] {
  return new StatementReader(text).statements(0);
}

/** Undoes the backslash escapes in a line that tmux printed. */
export function unescapeText(line: string): string {
  return parseStatements(`"${line.replaceAll('"', '\\"')}"`)[0]?.[0]?.text ?? line;
}

export function literalWord(text: string): Word {
  return { text, source: quote(text), isBlock: false };
}

export function blockWord(statements: Statement[]): Word {
  const text = sourceOf(statements);
  return { text, source: `{ ${text} }`, isBlock: true };
}

export function sourceOf(statements: Statement[]): string {
  return statements.map((words) => words.map((word) => word.source).join(' ')).join(' ; ');
}

export interface Arguments {
  /** By letter; a flag without a value maps to the empty string. */
  flags: Map<string, string>;
  positional: Word[];
}

/** @param takeValues The letters of the flags that are followed by a value. */
export function parseArguments([, ...words]: Statement, takeValues: string): Arguments {
  const flags = new Map<string, string>();
  while (words[0] && !words[0].isBlock && /^-./s.test(words[0].text)) {
    const { text } = words.shift()!;
    if (text === '--') break;
    for (let at = 1; at < text.length; at++) {
      const letter = text[at]!;
      const hasValue = takeValues.includes(letter);
      flags.set(letter, hasValue ? text.slice(at + 1) || (words.shift()?.text ?? '') : '');
      if (hasValue) break;
    }
  }
  return { flags, positional: words };
}
