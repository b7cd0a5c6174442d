export interface FileReference {
  path: string;
  line?: number;
  column?: number;
}

/** Longer lines are data, and not worth the search. */
const MAX_LINE_LENGTH = 4000;
const NAME = String.raw`[\p{L}\p{N}_.~@+/-]`;
const REFERENCE = new RegExp(
  [
    // Python, and others that quote.
    String.raw`"(?<quoted>[^"]{1,1024})", line (?<quotedLine>\d+)`,
    // gcc, rustc, Go, Node, grep: `a.c:3:5`. tsc, MSBuild: `a.ts(3,5)`. Perl, bash: `a.pl line 3`.
    String.raw`(?<!${NAME}|:)(?<bare>${NAME}{1,1024})(?:(?::|\(|:? line )(?<line>\d+)(?:[:,](?<column>\d+))?)?`,
  ].join('|'),
  'gu',
);

/** The paths in a line of output, each with the stretch of the line that names it. */
export function findFileReferences(text: string): (FileReference & { index: number; length: number })[] {
  return [...text.slice(0, MAX_LINE_LENGTH).matchAll(REFERENCE)].flatMap(({ 0: whole, index, groups = {} }) => {
    const line = Number(groups.quotedLine ?? groups.line) || undefined;
    const path = groups.quoted ?? groups.bare!.replace(/\.+$/, '');
    const looksLikeFile =
      /[^/]\/[^/]|^\/[^/]|.\.\p{L}[\p{L}\d]{0,7}$/u.test(path) ||
      (line !== undefined && /^\p{Lu}\p{L}*file$/u.test(path));
    if (groups.quoted === undefined && !looksLikeFile) return [];
    return { path, line, column: Number(groups.column) || undefined, index, length: line ? whole.length : path.length };
  });
}

export const isPicturePath = (path: string): boolean => /\.(png|jpe?g|gif|webp|avif)$/i.test(path);
