/** Text with one kind of line end, and nothing that could end the brackets of a paste early. */
export function cleanPaste(text: string): string {
  let cleaned = text.replace(/\r\n?/g, '\n').replaceAll('\0', '');
  // Removing one bracket can join the halves of another.
  const bracket = /(?:\x1b\[|\x9b)20[01]~/g;
  for (let pass = 0; cleaned.search(bracket) >= 0; pass++) {
    cleaned = cleaned.replace(pass < 4 ? bracket : /[\x1b\x9b]/g, '');
  }
  return cleaned;
}
