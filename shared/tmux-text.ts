/** Makes text safe where tmux expands formats. Doubling `#` would not do: it fails before `[`. */
export function literalFormat(text: string): string {
  return text.replaceAll('#', '#{a:35}');
}

/** Compares `3.3a`, `next-3.8` or `master` with a release; a version without a number counts as new. */
export function versionAtLeast(version: string, major: number, minor: number): boolean {
  const match = /^(?:next-)?(\d+)\.(\d+)/.exec(version);
  if (!match) return true;
  return Number(match[1]) * 1000 + Number(match[2]) >= major * 1000 + minor;
}

/** tmux stores names with backslashes, and before 3.5 dollars, escaped. */
export function unescapeName(stored: string): string {
  return stored.replace(/\\([\\$])/g, '$1');
}
