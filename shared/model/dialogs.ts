export interface Choice {
  label: string;
  detail?: string;
  /** Shown at the end of the row. In a menu, the tmux name of the key that picks it. */
  keys?: string;
  disabled?: boolean;
  /** Draws a line above it. */
  startsGroup?: boolean;
  /** A pane to show beside the list. */
  preview?: { connection: number; pane: number };
}

/** Something to ask or show. The answer is text, a choice's index or a pane's id as text, or null for no. */
export type Dialog =
  | {
      kind: 'prompt';
      title: string;
      initial?: string;
      /** Prompts with the same name share a history. */
      history?: string;
      completions?: string[];
    }
  | { kind: 'key'; title: string }
  | {
      kind: 'confirm';
      title: string;
      detail?: string;
      action: string;
      /** For a question of tmux's, which any other key refuses. */
      keys?: { agree: string; enterAgrees: boolean };
    }
  /** Takes every key until Escape, so that what was meant for something else goes nowhere. */
  | { kind: 'notice'; title: string; detail: string }
  | { kind: 'pick'; title: string; choices: Choice[]; selected?: number }
  | { kind: 'menu'; title: string; choices: Choice[] }
  | { kind: 'text'; title: string; lines: string[] }
  /** With a time of 0, they show until a key is pressed. */
  | { kind: 'paneNumbers'; shownMs: number; takesKeys: boolean };
