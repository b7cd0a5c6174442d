const TARGET = new RegExp(
  [
    /\b[a-z][a-z0-9+.-]{1,20}:\/\/[^\s<>"'`]*[^\s<>"'`.,;:!?)\]}]/, // URL
    /\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/, // UUID
    /\b\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?\b/, // IPv4 address
    /(?<![\p{L}\d_.~@+-])[\p{L}\d_.~@+-]*(?:\/[\p{L}\d_.@+-]*[\p{L}\d_])+\/?(?::\d+){0,2}/u, // path
    /(?<![\p{L}\d_.~@+-])[\p{L}\d_.@+-]{1,200}\.(?:png|jpe?g|gif|webp|pdf|zip|tgz|gz|csv|log)\b(?![./]\w)/u, // file to look at or fetch
    /\b(?=\d*[a-f])(?=[a-f]*\d)[0-9a-f]{7,128}\b/, // hash
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'giu',
);
const LETTERS = [...'asdfjklghqweruioptyzxcvbnm'];

export function findTargets(line: string): { text: string; index: number }[] {
  return Array.from(line.matchAll(TARGET), ({ 0: text, index }) => ({ text, index }));
}

/** Home-row letters first. No label is the start of another. */
export function labelsFor(count: number): string[] {
  const labels =
    count <= LETTERS.length ? LETTERS : LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  return labels.slice(0, count);
}
