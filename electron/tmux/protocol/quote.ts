/** A tmux command and its arguments, unquoted. */
export type Command = string[];

const BARE_WORD = /^[A-Za-z0-9_-]+$/;
const NEEDS_ESCAPE = /[^A-Za-z0-9 _.,:/@+-]+/g;
const OCTAL = Array.from({ length: 256 }, (_, byte) => `\\${byte.toString(8).padStart(3, '0')}`);

/** One argument for tmux's command parser, which then expands nothing in it. Formats are a later step. */
export function quote(argument: string): string {
  if (BARE_WORD.test(argument)) return argument;
  if (argument.includes('\0')) throw new Error('A tmux command cannot hold a NUL character');
  return `"${argument.replace(NEEDS_ESCAPE, (run) => Array.from(Buffer.from(run), (byte) => OCTAL[byte]).join(''))}"`;
}

export function commandLine(commands: Command[]): string {
  return commands.map((command) => command.map(quote).join(' ')).join(' ; ');
}

/** A format for a value that anyone may have set: a raw newline or tab in it could forge protocol lines or fields. */
export function freeText(variable: string, modifiers = ''): string {
  return `#{${modifiers}s/[\n\t]/?/:${variable}}`;
}
