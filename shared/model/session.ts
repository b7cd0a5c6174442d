import type { WindowState } from './actions';
import type { Box } from './layout';

/** A pane where tmux really has it: border titles and zoom make that differ from its cell in the layout. */
export interface PaneInfo extends Box {
  id: number;
  window: number;
  index: number;
  title: string;
  /** The program in the foreground, when the panes were last listed. */
  command: string;
  /** The window has no chosen name, so the pane's title may stand for it. */
  namesWindow: boolean;
  /** The expanded `pane-border-format`, with its `#[…]` styles. */
  borderTitle: string;
  borderPosition: 'off' | 'top' | 'bottom';
  dead: boolean;
  exitStatus: string;
  /** The tmux mode that the pane is in, such as `copy-mode` or `copy-mode over another`; empty if none. */
  mode: string;
  /** The tmux styles of its text and of its border, the last in force. Empty unless the user has set them. */
  styles: { text: string[]; border: string };
}

/** What the window needs to know about a session beyond `windows_changed`. */
export interface SessionDetails {
  name: string;
  activeWindow: number;
  /** Tells the tabs of a window apart that is linked into the session twice. */
  activeIndex: number;
  /** Windows with `synchronize-panes` on. */
  broadcasting: number[];
  /** The newest Unicode that the server knows, where it can be asked. */
  unicode?: number;
  panes: PaneInfo[];
}

export interface SessionView {
  id: number;
  version: string;
  windows: WindowState[];
  details: SessionDetails;
  /** A plain shell has none. */
  identity?: { server: string };
}

export interface StatusLine {
  /** Each `status-format`, expanded, with its `#[…]` styles. */
  rows: string[];
  style: string;
  isOnTop: boolean;
  /** Whether the user has given the window list a look. If not, the tabs stand for it. */
  showsWindows: boolean;
}

export interface KeyBinding {
  repeat: boolean;
  command: string;
  /** In the copy-mode tables, if it only acts on the mode. */
  copy?: {
    /** The `send-keys -X` actions, each with its arguments. */
    steps: string[][];
    /** The arguments of each `send-keys`. A prompt's answer takes the place of `%%`. */
    sends: string[][];
  };
}

export interface TmuxKeys {
  prefixes: string[];
  rootTable: string;
  repeatMs: number;
  /** For the first repeat of a key. 0 means `repeatMs`. */
  initialRepeatMs: number;
  /** 0 means never. */
  prefixTimeoutMs: number;
  extendedKeys: 'off' | 'on' | 'always';
  modeKeys: 'vi' | 'emacs';
  focusEvents: boolean;
  usesMouse: boolean;
  /** Whether `set-clipboard` lets a copy reach the system's clipboard. */
  sharesCopies: boolean;
  /** Of the mouse bindings, only those that the user has changed. */
  tables: Map<string, Map<string, KeyBinding>>;
}

/** Says that some bytes redraw a pane from tmux's own copy instead of continuing its output. */
export interface Paint {
  /** A frame is the screen alone, during a flood. An audit is drawn off screen, to be compared. */
  kind: 'snapshot' | 'frame' | 'audit';
  cols: number;
  rows: number;
  historySize: number;
  /** tmux has reached its `history-limit` and dropped older lines. */
  historyTrimmed: boolean;
  knowsPasteMode: boolean;
}

export type PaneSignal =
  | { kind: 'activity' | 'bell' | 'image' | 'nested-control-mode' }
  /** OSC 9;4. The percentage is null while it is unknown. */
  | { kind: 'progress'; state: 'off' | 'on' | 'error'; percent: number | null }
  /** What follows `ESC _ G`: a command of the kitty graphics protocol. */
  | { kind: 'graphics'; command: string }
  /** A question that programs ask before they send a picture. */
  | { kind: 'query'; what: 'cell' | 'area' | 'attributes'; isWrapped: boolean }
  | { kind: 'command-started'; command: string }
  | { kind: 'command-ended'; exit: number | null }
  | { kind: 'notification'; title: string; body: string }
  | { kind: 'clipboard' | 'title' | 'directory'; text: string };

export interface PaneDemand {
  /** Panes that have a terminal in the window. */
  loaded: number[];
  visible: number[];
}

export interface GridSize {
  cols: number;
  rows: number;
}

/** Neighbouring cells that look alike. A colour is null for the default, an index into the palette, or `#rrggbb`. */
export interface StyledRun {
  text: string;
  fg: number | string | null;
  bg: number | string | null;
  attributes: string[];
}
