import * as z from 'zod';
import type { SessionChoice } from '../model/connection';
import { layoutSpecSchema } from '../model/layout-spec';
import { operationSchema, type TabSharing } from '../model/operations';
import type { PictureData } from '../model/pictures';
import type { SavedSummary } from '../model/saved-session';
import type { CopyReport } from '../model/stand-in';
import { targetSchema, type Target } from '../model/target';
import type { SearchHit } from '../text/search';

const id = z.int().nonnegative();
const text = z.string().max(16 * 1024 * 1024);
const name = z.string().max(4096);
const cells = z.int().min(1).max(10_000);
const color = z.string().regex(/^#[0-9a-f]{6}$/i);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
const connection = { connection: id };
const pane = { connection: id, pane: id };

/** All that the window may ask of the main process, which checks each call against this. */
export const MAIN_PARAMS = {
  resize: z.object({ cols: cells, rows: cells }),
  colors: z.object({ foreground: color, background: color }),
  showing: z.object({ ...connection, window: id.optional() }),
  /** The user is at work in this window. */
  activate: z.null(),
  /** Keys that waited here for a binding, which has led to another window. */
  passKeysOn: z.array(z.unknown()),
  revealElsewhere: z.object({ ...connection, window: id.optional(), pane: id.optional() }),
  /** `drop` is the point on the screen to which it was dragged. */
  moveTabOut: z.object({ ...connection, window: id.optional(), drop: z.object({ x: z.int(), y: z.int() }).optional() }),
  demand: z.object({ ...connection, loaded: z.array(id), visible: z.array(id) }),
  sidebar: z.object({ isOpen: z.boolean(), width: z.number() }),
  parsed: z.object({ ...pane, bytes: id }),
  audited: z.object({ ...pane, matched: z.boolean() }),

  input: z.object({ ...pane, bytes }),
  key: z.object({ ...pane, name: z.string().regex(/^([CMS]-)*([A-Za-z0-9]+|.)$/u), plain: bytes.optional() }),
  paste: z.object({ ...pane, text }),
  perform: z.object({ ...connection, operation: operationSchema }),
  tabSharing: z.object({ ...connection, window: id }),
  listSessions: z.object(connection),
  runBinding: z.object({ ...connection, table: name, key: name }),
  commandPrompt: z.object(connection),
  newSession: z.object({ ...connection, name }),
  keyTable: z.object({ ...connection, table: name }),
  /** Each command is `copy-mode` or `send-keys`, with its arguments. */
  copyMode: z.object({ ...pane, commands: z.array(z.tuple([z.enum(['copy-mode', 'send-keys'])], name)) }),
  previewPane: z.object(pane),
  standInInput: z.object({ ...connection, bytes, isButtonDown: z.boolean().optional() }),
  standInSettled: z.object(connection),
  standInShowsMenu: z.object(connection),
  drawModes: z.object({ ...connection, isWanted: z.boolean() }),
  refreshKeys: z.object(connection),
  runningPrograms: z.object({ ...connection, panes: z.array(id) }),
  search: z.object({ ...connection, query: name }),
  arrange: z.object({ ...connection, window: id, plan: layoutSpecSchema }),
  saveLayout: z.object({ ...connection, window: id }),
  openLayout: z.object({ ...connection, window: id }),

  destinations: z.null(),
  connect: z.object({ target: targetSchema, chooseSession: z.boolean() }),
  openShell: z.null(),
  answer: z.object({ ...connection, text: name }),
  retry: z.object(connection),
  detach: z.object(connection),
  close: z.object(connection),

  readClipboard: z.enum(['clipboard', 'selection']),
  writeClipboard: z.object({ which: z.enum(['clipboard', 'selection']), text }),
  /** A link to `localhost` means the connection's host. */
  openLink: z.object({ connection: id.optional(), url: name }),
  pasteImage: z.object(connection),
  dropFiles: z.object({ ...connection, paths: z.array(name) }),
  sendFiles: z.object(pane),
  download: z.object({ ...pane, path: name }),
  cancelTransfer: id,
  readPicture: z.object({ ...pane, path: name }),
  edit: z.object({ ...pane, path: name, line: id.optional(), column: id.optional() }),
  ports: z.object(connection),
  closePort: z.object({ ...connection, port: id }),
  savedSessions: z.null(),
  restore: z.object({ id: name, target: targetSchema.optional() }),
  declineRestore: z.object({ id: name, forgets: z.boolean() }),
  waitingCommands: z.object({ ...connection, run: z.boolean() }),
  exportSession: z.object(connection),
  cellSize: z.object({ width: cells, height: cells }),
  pictureData: z.object({ ...pane, id }),
  importTheme: z.null(),
  saveTheme: name,
  logError: name,
  app: z.enum(['quit', 'newWindow', 'mergeWindows', 'fullScreen', 'settings', 'log', 'about', 'beep']),
};

export interface Destinations {
  sessions: SessionChoice[];
  recent: Target[];
  hosts: string[];
  /** The ssh config that the hosts come from, if not the usual one. */
  sshConfig?: string;
}

interface Results {
  /** The paths to type. */
  pasteImage: string[];
  dropFiles: string[];
  readPicture: Uint8Array;
  ports: { port: number; local_port: number }[];
  savedSessions: { sessions: SavedSummary[]; problems: string[] };
  pictureData: PictureData | undefined;
  tabSharing: TabSharing;
  listSessions: (SessionChoice & { id: number })[];
  /** Undefined if the pane is not in copy mode. */
  copyMode: CopyReport | undefined;
  /** The rows have escape sequences for colours. */
  previewPane: { cols: number; rows: string[] };
  standInShowsMenu: boolean;
  runningPrograms: string[];
  search: SearchHit[];
  destinations: Destinations;
  readClipboard: string;
}

type ResultOf<Name> = Name extends keyof Results ? Results[Name] : unknown;

export type MainApi = {
  [Name in keyof typeof MAIN_PARAMS]: (
    params: z.infer<(typeof MAIN_PARAMS)[Name]>,
  ) => ResultOf<Name> | Promise<ResultOf<Name>>;
};
