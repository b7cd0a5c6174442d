/** Other schemes can start programs or open local files, and a link in a pane may come from anyone. */
export function isSafeLink(url: string): boolean {
  return /^(https?:\/\/|mailto:)[^\x00-\x1f]+$/i.test(url);
}
