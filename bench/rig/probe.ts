export interface Wanted {
  /** A regular expression for a right-trimmed row. */
  row: string;
  /** Local echo that ends in this character will do as well. */
  predicted?: string;
  patienceMs: number;
}

export interface Sighting {
  /** On the wall clock, in milliseconds. */
  at: number;
  /** Since the last key or click. */
  sinceKeyMs: number;
}

/** Runs in the page, so it may use nothing from outside itself. Resolves in the frame that first draws what is wanted. */
export function watchPage({ row, predicted, patienceMs }: Wanted): Promise<Sighting> {
  const pattern = new RegExp(row);
  const textsOf = (selector: string): string[] =>
    Array.from(document.querySelectorAll(selector), (node) => node.textContent.replaceAll('\u00a0', ' ').trimEnd());
  const rows = (): string[] => textsOf('.xterm-rows > div');
  const isThere = (): boolean =>
    (predicted !== undefined && textsOf('.predicted').at(-1) === predicted) ||
    rows().some((text) => pattern.test(text));

  return new Promise((resolve, reject) => {
    const presses = ['keydown', 'pointerdown'];
    let keyAt = NaN;
    const noteKey = (event: Event): void => void (keyAt = event.timeStamp);
    const changes = new MutationObserver(check);
    const timer = setTimeout(() => {
      stop();
      reject(new Error(`no row matched /${row}/. The page says:\n${document.body.innerText.trim().slice(-600)}`));
    }, patienceMs);

    function stop(): void {
      clearTimeout(timer);
      changes.disconnect();
      for (const type of presses) removeEventListener(type, noteKey, true);
    }

    function check(): void {
      if (!isThere()) return;
      changes.disconnect();
      // This fires after layout: in the same frame for a change made during one, as by xterm.js, and else in the next.
      const frame = new ResizeObserver(() => {
        frame.disconnect();
        stop();
        resolve({ at: Date.now(), sinceKeyMs: performance.now() - keyAt });
      });
      frame.observe(document.documentElement);
    }

    for (const type of presses) addEventListener(type, noteKey, true);
    changes.observe(document, { subtree: true, childList: true, characterData: true });
    check();
  });
}
