export interface Choice {
  label: string;
  detail?: string;
  /** Shown at the end of the row. In a menu, the tmux name of the key that picks it. */
  keys?: string;
  disabled?: boolean;
  /** Draws a line above it. */
  startsGroup?: boolean;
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
  | { kind: 'confirm'; title: string; detail?: string; action: string }
  | { kind: 'pick'; title: string; choices: Choice[]; selected?: number }
  | { kind: 'menu'; title: string; choices: Choice[] }
  | { kind: 'text'; title: string; lines: string[] }
  | { kind: 'paneNumbers' }
  | { kind: 'popup'; title: string; connection: number; pane: number };
