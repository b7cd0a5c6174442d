/** One word for sh, bash, zsh, fish and tcsh alike. Inside single quotes, fish still reads `\` and tcsh `!`. */
export function quoteForShell(word: string): string {
  return `'${word.replace(/['\\!]/g, (character) => `'\\${character}'`)}'`;
}
