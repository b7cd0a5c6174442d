/** One word for sh, bash, zsh and fish alike: fish gives backslashes a meaning inside single quotes. */
export function quoteForShell(word: string): string {
  return `'${word.replace(/['\\]/g, (character) => (character === "'" ? `'"'"'` : `'"\\\\"'`))}'`;
}
