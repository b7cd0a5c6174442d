/** The control characters that terminals send for keys outside `@` to `_` and the letters. */
const CONTROL_ALIASES: Record<string, string> = {
  ...{ '2': '@', '`': '@', '3': '[', '{': '[', '4': '\\', '|': '\\', '5': ']', '}': ']' },
  ...{ '6': '^', '~': '^', '7': '_', '/': '_', '-': '_', '8': '?' },
};

function withControl(character: string): string {
  const key = CONTROL_ALIASES[character] ?? character;
  if (key === '?') return '\x7f';
  return /^[@-_a-z]$/.test(key) ? String.fromCharCode(key.charCodeAt(0) & 0x1f) : key;
}

/**
 * What a terminal sends for a character with Ctrl or Alt, given tmux's name for the chord. xterm.js would go by the
 * character that a US keyboard has there, so that Alt+. on a French one would arrive as Alt+>.
 */
export function chordBytes(name: string): string | undefined {
  const [, control, meta, character] = /^(C-)?(M-)?(?:S-)?(.)$/u.exec(name) ?? [];
  if (character === undefined || (!control && !meta)) return undefined;
  return (meta ? '\x1b' : '') + (control ? withControl(character) : character);
}

/** For a chord whose bytes lose a modifier, such as Shift+Enter: those bytes. */
export function lossyBytes(name: string): string | undefined {
  if (/^(C-(M-)?(S-)?|(M-)?S-)Enter$/.test(name)) return name.includes('M-') ? '\x1b\r' : '\r';
  return /^C-(M-)?(S-[a-z]|\d)$/.test(name) ? chordBytes(name) : undefined;
}

/** The key that tmux hears from a terminal without extended keys: `%` for `C-%`, `C-_` for `C--`. */
export function nameWithoutExtendedKeys(name: string): string {
  const [, meta = '', character] = /^C-(M-)?(?:S-)?(.)$/u.exec(name) ?? [];
  if (character === undefined) return name;
  const code = withControl(character).codePointAt(0)!;
  if (code === 0x7f) return `${meta}BSpace`;
  return code < 0x20 ? `C-${meta}${String.fromCharCode(code + 0x40).toLowerCase()}` : meta + character;
}
