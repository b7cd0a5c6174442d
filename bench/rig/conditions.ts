/** The same for every contender. */
export const GRID = { cols: 120, rows: 36 };
export const SCROLLBACK = 10_000;
/** What Mullion gives the sessions that it creates: at its limit, tmux drops a tenth of the history. */
export const HISTORY_LIMIT = Math.ceil(SCROLLBACK / 0.9) + 1;
/** How long any one step may take before its measure fails. */
export const PATIENCE_MS = 90_000;
/** How long a program that has just started is left alone, so that its start-up is not measured. */
export const SETTLE_MS = 1000;
