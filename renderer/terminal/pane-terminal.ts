import { signal } from '@preact/signals';
import { Terminal, type IMarker } from '@xterm/xterm';
import type { PaneAddress } from '../../shared/ipc/window-api';
import type { PictureInfo } from '../../shared/model/pictures';
import type { GridSize, Paint } from '../../shared/model/session';
import type { FileReference } from '../../shared/text/file-references';
import { encodeUtf8 } from '../../shared/text/text';
import { main } from '../bridge';
import { LocalEcho } from '../echo/local-echo';
import { KeptImages } from '../pictures/kept-images';
import { settings } from '../state/appearance';
import type { Session } from '../state/sessions';
import { drawForAudit } from './audit';
import { Feed } from './feed';
import { openOnGrid } from './grid';
import { loadImageSupport } from './images';
import { keepPlace } from './keep-place';
import { enableLinks } from './links';
import { followLooks, terminalOptions } from './looks';
import { PromptMarks } from './prompt-marks';
import { avoidEraseCrash, ignoreComposingKeys, leaveQueriesToTmux, scrollPagersByWheel } from './quirks';
import { adoptWidthsOf } from './widths';

/** Something that takes a pane's keys for a while, such as copy mode. */
export interface PaneTool {
  press(key: string): void;
  /** A snapshot has moved the text by this many rows. */
  shift(rows: number): void;
  close(): void;
}

const ACKNOWLEDGE_BYTES = 16 * 1024;
const FOCUS_REPORT = /^\x1b\[[IO]$/;
const MOUSE_REPORT = /^\x1b\[[<M]/;
const KEYS_FOR_ECHO: Record<string, string> = { Left: '\x1b[D', Right: '\x1b[C' };

/** One pane's xterm.js terminal: what reaches it from the main process, and what the user types into it. */
export class PaneTerminal {
  readonly address: PaneAddress;
  readonly element = document.createElement('div');
  readonly xterm: Terminal;
  readonly feed: Feed;
  readonly echo: LocalEcho;
  readonly prompts: PromptMarks;
  readonly isShown = signal(false);
  readonly tool = signal<PaneTool | undefined>(undefined);
  /** The batches of copy mode's steps that tmux has yet to answer. */
  readonly stepsUnderWay = signal(0);
  /** Set when tmux's copy mode shows text that this terminal no longer has. */
  readonly needsTmuxToDraw = signal(false);
  readonly isFinding = signal(false);
  readonly hoveredLink = signal<string | undefined>(undefined);
  /** After a flood that tmux's history could not hold: how many lines it kept. */
  readonly gapAbove = signal<number | undefined>(undefined);
  /** Under the pointer, or chosen in quick select. */
  readonly hoveredPath = signal<FileReference | undefined>(undefined);
  readonly pictures = signal<PictureInfo[]>([]);
  readonly keptImages: KeptImages;
  readonly bells = signal(0);
  /** Resolves once the first snapshot is in. */
  readonly loaded: Promise<void>;
  isLoaded = false;
  /** While only frames arrive, the scrollback is behind. */
  isSampled = false;
  knowsPasteMode: boolean;
  /** Before 3.5 tmux cannot be asked this, so it is read from the output. */
  wantsExtendedKeys = false;
  lastUsedAt = performance.now();

  private markLoaded!: () => void;
  private readonly stopFollowing: () => void;
  private size: GridSize;
  private modeMarker: IMarker | undefined;
  private writes = 0;
  private unacknowledged = 0;
  private isReplaying = false;
  private hasLinks = false;
  private hasImages = false;
  private isDisposed = false;

  constructor(
    readonly session: Session,
    pane: number,
    size: GridSize,
  ) {
    this.address = { connection: session.id, pane };
    this.size = size;
    this.knowsPasteMode = session.isShell;
    this.loaded = new Promise((resolve) => {
      this.markLoaded = () => {
        this.isLoaded = true;
        resolve();
      };
    });
    this.element.className = 'terminal-host';

    this.xterm = new Terminal({
      ...terminalOptions(),
      ...size,
      allowProposedApi: true,
      logLevel: 'off',
      scrollOnEraseInDisplay: true,
      macOptionClickForcesSelection: true,
      altClickMovesCursor: false,
      vtExtensions: { colorSchemeQuery: session.isShell },
    });
    this.feed = new Feed(this.xterm, () => this.isShown.peek() && session.activePane.peek()?.id === pane);
    adoptWidthsOf(session, this.xterm);
    enableLinks(this.xterm, session.id, this.hoveredLink);
    this.prompts = new PromptMarks(this.xterm);
    this.keptImages = new KeptImages(this.xterm);
    this.echo = new LocalEcho(this.xterm, session);
    this.stopFollowing = followLooks(this.xterm, this.isShown, () => session.panes.value.get(pane)?.styles.text ?? []);
    this.watchSequences();
    ignoreComposingKeys(this.xterm);
    scrollPagersByWheel(this.xterm);
    // A shell's programs ask the terminal whether it takes images before they send any.
    if (session.isShell) this.enableImages();
    else leaveQueriesToTmux(this.xterm);

    this.xterm.onData((data) => this.send(data, encodeUtf8(data)));
    this.xterm.onBinary((data) =>
      this.send(
        data,
        Uint8Array.from(data, (character) => character.charCodeAt(0)),
      ),
    );
  }

  /** Moves the terminal into a pane's box. It is only opened when first seen. */
  show(host: HTMLElement): void {
    host.prepend(this.element);
    if (!this.xterm.element) openOnGrid(this.xterm, this.element);
    this.isShown.value = true;
  }

  write(bytes: Uint8Array, kind: 'stream' | 'frame' = 'stream'): void {
    this.writes++;
    this.feed.write(bytes, kind, (length) => {
      this.acknowledge(length);
      this.echo.outputParsed();
    });
  }

  /** In step with the output: xterm.js would let a plain resize overtake what it has not parsed yet. */
  resize(size: GridSize): void {
    if (size.cols === this.size.cols && size.rows === this.size.rows) return;
    this.size = size;
    this.writes++;
    this.feed.after(() => {
      this.xterm.resize(size.cols, size.rows);
      this.echo.reset();
    });
  }

  paint(paint: Paint, bytes: Uint8Array): void {
    if (paint.kind === 'audit') return this.audit(paint, bytes);
    this.resize({ cols: paint.cols, rows: paint.rows });
    this.writes++;
    if (paint.kind === 'snapshot') return this.repaint(paint, bytes);
    this.isSampled = true;
    this.write(bytes, 'frame');
  }

  /** Resolves when all that has arrived so far has been parsed. */
  async parsed(): Promise<void> {
    if (!this.isDisposed) await this.feed.parsed();
  }

  /** Notes the top of the screen, once the output so far is in. tmux's copy mode counts its rows from there. */
  markModeChange(): void {
    this.feed.after(() => {
      this.modeMarker?.dispose();
      this.modeMarker = this.xterm.registerMarker(-this.xterm.buffer.active.cursorY);
    });
  }

  get modeOrigin(): number | undefined {
    return this.modeMarker?.isDisposed === false ? this.modeMarker.line : undefined;
  }

  /** A key that tmux encodes, such as `C-Left` or `F5`. With `plain`, only for a program that takes extended keys. */
  pressNamedKey(name: string, plain?: string): void {
    if (!this.isReachable()) return;
    this.xterm.scrollToBottom();
    this.xterm.clearSelection();
    this.echo.typed(KEYS_FOR_ECHO[name] ?? plain ?? '\x1b');
    if (this.session.panes.value.get(this.address.pane)?.mode && this.stepsUnderWay.value === 0) return;
    main.tell('key', { ...this.address, name, plain: plain === undefined ? undefined : encodeUtf8(plain) });
  }

  /** Whether input can reach the pane. What cannot is counted, so that the user sees it was dropped. */
  isReachable(): boolean {
    if (!this.session.isLive) this.session.droppedKeys.value++;
    return this.session.isLive;
  }

  /** Not done up front, because the decoders take memory in every pane. */
  enableImages(): void {
    if (this.hasImages || !settings.value.inlineImages) return;
    this.hasImages = true;
    const { isShell } = this.session;
    loadImageSupport(this.xterm, this.feed, isShell, (addon) => {
      if (isShell) return;
      leaveQueriesToTmux(this.xterm);
      this.keptImages.follow(addon);
    });
  }

  dispose(): void {
    this.isDisposed = true;
    this.tool.peek()?.close();
    this.markLoaded();
    this.stopFollowing();
    this.echo.dispose();
    this.element.remove();
    // xterm.js goes on parsing what it holds, and cannot once disposed.
    this.feed.after(() => setTimeout(() => this.xterm.dispose()));
  }

  private watchSequences(): void {
    const { parser } = this.xterm;
    avoidEraseCrash(this.xterm);
    parser.registerOscHandler(8, (data) => {
      this.hasLinks ||= !data.endsWith(';');
      return false;
    });
    for (const final of ['m', 'n']) {
      parser.registerCsiHandler({ prefix: '>', final }, ([resource, level]) => {
        if (resource === 4) this.wantsExtendedKeys = final === 'm' && Boolean(level);
        return true;
      });
    }
    for (const final of ['h', 'l']) {
      parser.registerCsiHandler({ prefix: '?', final }, (modes) => {
        this.knowsPasteMode ||= modes.includes(2004);
        return false;
      });
    }
  }

  private send(data: string, bytes: Uint8Array): void {
    // tmux reports focus itself. A shell's old queries must not be answered again when its output is replayed.
    if (this.session.isShell ? this.isReplaying && data.startsWith('\x1b') : FOCUS_REPORT.test(data)) return;
    if (MOUSE_REPORT.test(data) ? !this.session.isLive || this.tool.peek() : !this.isReachable()) return;
    main.tell('input', { ...this.address, bytes });
    this.echo.typed(data);
  }

  /** One write, so that nothing is drawn between clearing the old picture and finishing the new. */
  private repaint(paint: Paint, bytes: Uint8Array): void {
    const followsFlood = this.isSampled && this.isLoaded;
    let restore: () => void;
    this.feed.after(() => {
      const [returnToPlace, restorePrompts] = [keepPlace(this.xterm), this.prompts.remember()];
      const restoreImages = this.keptImages.remember();
      this.isReplaying = true;
      restore = () => {
        const moved = returnToPlace();
        restorePrompts();
        restoreImages();
        this.tool.peek()?.shift(moved);
      };
    });
    this.isSampled = false;
    this.feed.write(bytes, 'whole', () => {
      this.isReplaying = false;
      // The program may have changed the mode while its output was skipped.
      this.knowsPasteMode = paint.knowsPasteMode || (this.knowsPasteMode && !followsFlood);
      this.wantsExtendedKeys &&= !followsFlood;
      const isCutShort = paint.historyTrimmed && paint.historySize < settings.peek().scrollback;
      if (followsFlood || !isCutShort) this.gapAbove.value = isCutShort ? paint.historySize : undefined;
      restore();
      this.acknowledge(bytes.length);
      this.echo.reset();
      this.markLoaded();
    });
  }

  private audit(paint: Paint, bytes: Uint8Array): void {
    const { writes } = this;
    // Newer output makes the comparison void, and brings an audit of its own.
    const isCurrent = (): boolean => writes === this.writes && !this.isDisposed;
    this.feed.after(() => {
      this.acknowledge(bytes.length);
      if (!isCurrent()) return;
      drawForAudit(this.xterm, paint, bytes, (agrees) => {
        if (isCurrent()) main.tell('audited', { ...this.address, matched: agrees(this.hasLinks) });
      });
    });
  }

  private acknowledge(byteCount: number): void {
    this.unacknowledged += byteCount;
    if (this.unacknowledged < ACKNOWLEDGE_BYTES) return;
    main.tell('parsed', { ...this.address, bytes: this.unacknowledged });
    this.unacknowledged = 0;
  }
}
