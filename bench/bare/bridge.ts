/** What the preload script gives the page. */
export interface Bridge {
  listen(receive: (bytes: Uint8Array) => void): void;
  input(text: string): void;
  parsed(byteCount: number): void;
}
