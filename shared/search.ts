export interface SearchHit {
  pane: number;
  text: string;
  /** How many matching lines of the pane come after this one. Unlike a row number, it survives loading the pane. */
  fromEnd: number;
}

export const MAX_SEARCH_HITS = 1000;

/** Plain text, or `/a regular expression/`. Case matters once the query has a capital. */
export function compileQuery(query: string): RegExp {
  const source = /^\/(.+)\/$/.exec(query)?.[1] ?? query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(source, /(?<!\\)\p{Lu}/u.test(query) ? '' : 'i');
}

/** The newest matches first. */
export function searchLines(pane: number, lines: string[], pattern: RegExp): SearchHit[] {
  const matching = lines.filter((line) => pattern.test(line.trimEnd())).slice(-MAX_SEARCH_HITS);
  return matching.reverse().map((line, fromEnd) => {
    const start = Math.max(0, line.search(pattern) - 60);
    return { pane, text: line.slice(start, start + 200).trim(), fromEnd };
  });
}
