import { Pattern } from './pattern';

export interface SearchHit {
  pane: number;
  text: string;
  /** How many matching lines of the pane come after this one. Unlike a row number, it survives loading the pane. */
  fromEnd: number;
}

export const MAX_SEARCH_HITS = 1000;

/** Plain text, or `/a regular expression/`. Case matters once the query has a capital. */
export function compileQuery(query: string): Pattern {
  const expression = /^\/(.+)\/$/.exec(query)?.[1];
  const ignoreCase = !/(?<!\\)\p{Lu}/u.test(query);
  return new Pattern(expression ?? query, { isExpression: expression !== undefined, ignoreCase });
}

/** The newest matches first. */
export function searchLines(pane: number, lines: string[], pattern: Pattern): SearchHit[] {
  const matching = lines.filter((line) => pattern.test(line.trimEnd())).slice(-MAX_SEARCH_HITS);
  if (pattern.gaveUp) throw new Error('The search took too long. Try a simpler expression.');
  return matching.reverse().map((line, fromEnd) => {
    const start = Math.max(0, (pattern.firstIn(line.trimEnd())?.index ?? 0) - 60);
    return { pane, text: line.slice(start, start + 200).trim(), fromEnd };
  });
}
