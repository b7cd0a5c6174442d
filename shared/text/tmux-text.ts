/** Makes text safe where tmux expands formats. Doubling `#` would not do: it fails before `[`. */
export function literalFormat(text: string): string {
  return text.replaceAll('#', '#{a:35}');
}

/** The first release of OpenBSD with each tmux, whose own version it does not give. */
const IN_OPENBSD = Object.entries({ '3.7': 8, '3.6': 7.9, '3.5': 7.6, '3.4': 7.5, '3.3': 7.1, '3.2': 6.9, '3.1': 0 });

function portableVersion(version: string): string {
  const release = Number(/^openbsd-(\d+\.\d+)/.exec(version)?.[1]);
  return IN_OPENBSD.find(([, first]) => release >= first)?.[0] ?? version;
}

/** Compares `3.3a`, `next-3.8` or `master` with a release; a version without a number counts as new. */
export function versionAtLeast(version: string, major: number, minor: number): boolean {
  const match = /^(?:next-)?(\d+)\.(\d+)/.exec(portableVersion(version));
  if (!match) return true;
  return Number(match[1]) * 1000 + Number(match[2]) >= major * 1000 + minor;
}

/** tmux stores names with backslashes, and before 3.5 dollars, escaped. */
export function unescapeName(stored: string): string {
  return stored.replace(/\\([\\$])/g, '$1');
}
