import { signal } from '@preact/signals';
import { Terminal } from '@xterm/xterm';
import type { Box } from '../../shared/model/layout';
import type { StandInScreen, StandInView } from '../../shared/model/stand-in';
import type { Session } from '../state/sessions';
import { Feed } from '../terminal/feed';
import { followLooks, terminalOptions } from '../terminal/looks';
import { existingTerminal } from '../terminal/pool';
import { avoidEraseCrash, ignoreComposingKeys, leaveQueriesToTmux } from '../terminal/quirks';
import { sendToStandIn } from './input';
import { characterAt, contains, findFrame, hasPromptCursor } from './picture';
import { adoptWidthsOf } from '../terminal/widths';

const FOCUS_REPORT = /^\x1b\[[IO]$/;

/** The terminal in which the stand-in of one connection draws. */
export class StandInTerminal {
  readonly element = document.createElement('div');
  readonly xterm: Terminal;
  readonly feed: Feed;
  /** Grows whenever it has drawn something. */
  readonly revision = signal(0);
  readonly isShown = signal(false);
  private readonly stopFollowing: () => void;

  constructor(
    private readonly session: Session,
    public screen: StandInScreen,
  ) {
    const { cols, rows } = screen;
    this.element.className = 'terminal-host';
    this.xterm = new Terminal({
      ...terminalOptions(),
      ...{ cols, rows, allowProposedApi: true, logLevel: 'off', macOptionClickForcesSelection: true },
      // The pane keeps the focus, and its keys are sent here.
      cursorInactiveStyle: 'block',
      vtExtensions: { colorSchemeQuery: false },
    });
    this.feed = new Feed(this.xterm, () => true);
    adoptWidthsOf(session, this.xterm);
    for (const adjust of [leaveQueriesToTmux, avoidEraseCrash, ignoreComposingKeys]) adjust(this.xterm);
    this.stopFollowing = followLooks(this.xterm, this.isShown);
    this.xterm.onWriteParsed(() => this.revision.value++);
    this.xterm.onData((data) => {
      if (!FOCUS_REPORT.test(data)) sendToStandIn(session, data, data.startsWith('\x1b[<') ? false : undefined);
    });
  }

  /** The row of the screen in which the tmux window starts. */
  get windowTop(): number {
    return this.screen.statusOnTop ? this.screen.statusRows : 0;
  }

  /** In cells of the screen. */
  get frame(): Box | undefined {
    const { session, windowTop } = this;
    const window = session.activeWindow.peek();
    const panes = session.visiblePanes.peek();
    return findFrame(this.xterm.buffer.active, this.screen, (x, row, character) => {
      const y = row - windowTop;
      if (window?.floating.some((float) => float.x - 1 === x && float.y - 1 === y)) return true;
      return panes.some((pane) => {
        if (!contains(pane, x, y)) return false;
        const buffer = existingTerminal({ connection: session.id, pane: pane.id })?.xterm.buffer.active;
        // Choosers draw a box around their preview.
        if (pane.mode !== '' && x === pane.x) return true;
        return buffer !== undefined && characterAt(buffer, x - pane.x, y - pane.y) === character;
      });
    });
  }

  async picture(): Promise<{ hasFrame: boolean; hasPromptCursor: boolean }> {
    await this.feed.parsed();
    const { cols, rows, statusRows, statusOnTop } = this.screen;
    const promptRow = statusOnTop ? 0 : rows - Math.max(statusRows, 1);
    return {
      hasFrame: this.frame !== undefined,
      hasPromptCursor: hasPromptCursor(this.xterm.buffer.active, promptRow, cols),
    };
  }

  resize(screen: StandInScreen): void {
    this.screen = screen;
    if (screen.cols === this.xterm.cols && screen.rows === this.xterm.rows) return;
    this.feed.after(() => this.xterm.resize(screen.cols, screen.rows));
  }

  dispose(): void {
    this.stopFollowing();
    this.element.remove();
    // xterm.js goes on parsing what it holds, and cannot once disposed.
    this.feed.after(() => setTimeout(() => this.xterm.dispose()));
  }
}

const terminals = new WeakMap<Session, StandInTerminal>();

export function standInTerminal(session: Session | undefined): StandInTerminal | undefined {
  return session && terminals.get(session);
}

export function showStandIn(session: Session, view: StandInView | undefined): void {
  const terminal = terminals.get(session);
  if (!view) {
    terminal?.dispose();
    terminals.delete(session);
  } else if (view.screen && terminal) {
    terminal.resize(view.screen);
  } else if (view.screen) {
    terminals.set(session, new StandInTerminal(session, view.screen));
  }
  session.standIn.value = view;
}
