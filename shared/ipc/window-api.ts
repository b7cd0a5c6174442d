import type { Action } from '../model/actions';
import type { ConnectionInfo, PlacedTabs, TransferInfo } from '../model/connection';
import type { Dialog } from '../model/dialogs';
import type { Need, ServerFacts, Whereabouts } from '../model/overview';
import type { PictureInfo } from '../model/pictures';
import type { Paint, SessionDetails, StatusLine, StyledRun, TmuxKeys } from '../model/session';
import type { StandInView } from '../model/stand-in';
import type { CommandName } from '../settings/commands';
import type { Settings } from '../settings/settings';
import type { Theme } from '../settings/themes';

export interface PaneAddress {
  connection: number;
  pane: number;
}

export interface PaneContents {
  cols: number;
  rows: number;
  cursor: { x: number; y: number };
  alternate: boolean;
  lines: string[];
  history: string[];
  predicted: string;
  /** By row, the history's first. */
  styles?: StyledRun[][];
}

export interface Toast {
  text: string;
  level: 'info' | 'error';
  /** Stays until it is dismissed. */
  sticky?: boolean;
  /** A `display-message`. As in tmux, each replaces the last, which is how scripts draw a spinner. */
  isFromTmux?: boolean;
}

export interface Configuration {
  settings: Settings;
  /** The user's own, by name. */
  themes: Record<string, Theme>;
  problems: string[];
  isMac: boolean;
  systemIsDark: boolean;
  hasGpu: boolean;
  /** The window has no frame of the system's, so a menu bar is the page's to draw. */
  drawsMenuBar: boolean;
}

/** All that the main process tells or asks the window. */
export interface WindowApi {
  configure(configuration: Configuration): void;
  ping(nothing: null): void;
  connections(connections: ConnectionInfo[]): void;
  /** What this window shows, and whether it is the one that has the focus or had it last. */
  place(params: { shown: PlacedTabs[]; isLead: boolean }): void;
  showTab(params: { connection: number; window?: number }): void;
  needs(needs: Need[]): void;
  /** Empty while no sidebar is open. */
  servers(servers: ServerFacts[]): void;
  sidebar(params: { isOpen: boolean; width?: number }): void;
  goTo(place: Whereabouts): void;
  transfers(transfers: TransferInfo[]): void;
  pictures(params: PaneAddress & { pictures: PictureInfo[] }): void;
  typeKeys(strokes: unknown[]): void;
  /** `pane_output` comes through `output` and `paint` instead. */
  action(params: { connection: number; action: Action }): void;
  details(params: { connection: number; details: SessionDetails }): void;
  keys(params: { connection: number; keys: TmuxKeys }): void;
  status(params: { connection: number; status: StatusLine | 'off' }): void;
  /** An `OutputBatch`. */
  output(batch: Uint8Array): void;
  paint(params: PaneAddress & { paint: Paint; bytes: Uint8Array }): void;
  attention(params: PaneAddress & { kind: 'activity' | 'bell' }): void;
  /** The output that follows holds an image. */
  expectImage(address: PaneAddress): void;
  toast(toast: Toast): void;
  dialog(dialog: Dialog): Promise<string | null>;
  pressInCopyMode(params: PaneAddress & { keys: string[] }): Promise<void>;
  /** Comes in step with the pane's output. */
  modeChanged(address: PaneAddress): void;
  /** A command or a script has chosen the table for the next key. */
  keyTable(params: { connection: number; table: string }): void;
  standIn(params: { connection: number; view: StandInView | undefined }): void;
  standInOutput(params: { connection: number; bytes: Uint8Array }): void;
  standInPicture(params: {
    connection: number;
    holdKeys: boolean;
  }): Promise<{ hasFrame: boolean; hasPromptCursor: boolean }>;
  command(name: CommandName): Promise<void>;
  /** Does nothing behind a dialog, just as the command's keys would. */
  menuCommand(name: CommandName): void;
  reveal(address: PaneAddress): Promise<void>;
  readPane(params: PaneAddress & { history: boolean; styles: boolean }): Promise<PaneContents>;
  /** A script typed this, and local echo should treat it as it does keys. */
  typed(params: PaneAddress & { text: string }): void;
  /** Only a plain shell's terminal knows whether its program wants a paste in brackets. */
  pasteIntoShell(params: PaneAddress & { text: string }): Promise<void>;
}

export const PORT_CHANNEL = 'mullion-port';
