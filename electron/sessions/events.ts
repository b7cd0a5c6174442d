import type { PaneAddress, Toast } from '../../shared/ipc/window-api';
import type { Action } from '../../shared/model/actions';
import type { Dialog } from '../../shared/model/dialogs';
import type {
  GridSize,
  Paint,
  PaneSignal,
  SessionDetails,
  SessionView,
  StatusLine,
  TmuxKeys,
} from '../../shared/model/session';
import type { StandInView } from '../../shared/model/stand-in';
import type { Settings } from '../../shared/settings/settings';
import type { PaneOutput } from '../tmux/mirror/pane-mirror';

export interface ThemeColors {
  foreground: string;
  background: string;
}

/** The sizes that a connection is shown at. */
export interface Sizes {
  /** Of the window that shows tmux's current tab. */
  current: GridSize;
  byTab: Map<number, GridSize>;
}

/** What a backend can say. It does not know who listens. */
export interface SessionEvents {
  /** `beside` is the connection that it comes from, and belongs next to. */
  opened: { beside?: number };
  /** The user has asked for it, so it should come to the front. */
  wanted: object;
  /** Its `info` has changed. */
  changed: object;
  closed: object;
  /** Its tmux session runs no more. */
  sessionGone: { isOnPurpose: boolean; wasLosingPanes: boolean };
  action: { action: Action };
  details: { details: SessionDetails };
  /** A plain shell's name or size has changed. Subscribers do not hear of that. */
  view: { view: SessionView };
  keys: { keys: TmuxKeys };
  status: { status: StatusLine | 'off' };
  keyTable: { table: string };
  standIn: { view: StandInView | undefined };
  standInOutput: { bytes: Uint8Array };
  modeChanged: { pane: number };
  output: { pane: number; output: PaneOutput };
  /** A plain shell's earlier output, for a new terminal. */
  redraw: { pane: number; paint: Paint; bytes: Uint8Array };
  signal: { pane: number; signal: PaneSignal };
  toast: { toast: Toast };
}

export type SessionEvent = {
  [Type in keyof SessionEvents]: { type: Type; connection: number } & SessionEvents[Type];
}[keyof SessionEvents];

/** Whoever shows the sessions or follows them, as far as a backend must ask. */
export interface Audience {
  settings(): Settings;
  colors(): ThemeColors | undefined;
  /** In pixels of the screen. */
  cellSize(): { width: number; height: number };
  /** How often a flood is drawn. */
  frameMs(): number;
  sizes(connection: number): Sizes | undefined;
  hasSubscriber(address: PaneAddress): boolean;
  /** Takes back the output that has not been shown yet, and returns its size. */
  discardPending(address: PaneAddress): number;
  dialog(connection: number, dialog: Dialog): Promise<string | null>;
  pressInCopyMode(address: PaneAddress, keys: string[]): Promise<void>;
  standInPicture(connection: number, holdKeys: boolean): Promise<{ hasFrame: boolean; hasPromptCursor: boolean }>;
  pasteIntoShell(address: PaneAddress, text: string): Promise<void>;
}

export class EventBus {
  private readonly listeners: ((event: SessionEvent) => void)[] = [];

  listen(listener: (event: SessionEvent) => void): void {
    this.listeners.push(listener);
  }

  emit(event: SessionEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}

/** One backend's way out. It puts the connection's id on all that passes. */
export class SessionContext {
  constructor(
    readonly connection: number,
    private readonly bus: EventBus,
    readonly audience: Audience,
  ) {}

  emit<Type extends keyof SessionEvents>(type: Type, data: SessionEvents[Type]): void {
    this.bus.emit({ type, connection: this.connection, ...data } as SessionEvent);
  }

  toast(toast: Toast): void {
    this.emit('toast', { toast });
  }

  /** A message that takes every key until it is closed. */
  notice(title: string, detail: string): void {
    this.audience.dialog(this.connection, { kind: 'notice', title, detail }).catch(() => undefined);
  }

  settings(): Settings {
    return this.audience.settings();
  }

  size(): GridSize | undefined {
    return this.audience.sizes(this.connection)?.current;
  }

  address(pane: number): PaneAddress {
    return { connection: this.connection, pane };
  }
}
