import { signal } from '@preact/signals';
import type { IDisposable, IMarker } from '@xterm/xterm';
import type { CopyReport } from '../../shared/model/stand-in';
import { main } from '../bridge';
import { namesOfSameKey } from '../keys/key-names';
import { settings } from '../state/appearance';
import { showError } from '../state/toasts';
import type { PaneTerminal, PaneTool } from '../terminal/pane-terminal';
import { scrollToRow } from '../terminal/quirks';
import { Alignment } from './alignment';
import { CopyMode, type CopyOutcome } from './engine';
import { copyTableName, PLACEHOLDER } from './keymaps';

type Step = ['copy-mode' | 'send-keys', ...string[]];

/** tmux announces nothing that a script does in the mode. */
const POLL_MS = 150;
/** After a resize, the two copies of the pane differ until our snapshot is in. */
const MISFIT_PATIENCE_MS = 700;
/** The view may move this long after the gesture that moves it. */
const SCROLL_MS = 300;

/** What `append-selection` adds to, where there is no tmux. */
let lastCopy = '';

/**
 * Copy mode at work in a pane. The engine shows at once what a key should do. tmux then does it, and where it reports
 * another result, that is shown instead. In a plain shell, or without a link, the engine is all there is.
 */
export class CopyTool implements PaneTool {
  readonly mode: CopyMode;
  /** Grows whenever there is something new to draw. */
  readonly revision = signal(0);
  private readonly listeners: IDisposable[];
  private readonly alignment: Alignment;
  private readonly timer = setInterval(() => this.poll(), POLL_MS);
  private marker: IMarker | undefined;
  private markedRow = 0;
  /** The first row that the user sees. */
  private top: number;
  /** What the binding whose prompt is open sends with an answer. */
  private awaitingAnswer: string[][] = [];
  private requests = { sent: 0, answered: 0 };
  private lastExchange: Promise<void> | undefined;
  private scrolledAt = -Infinity;
  private misfitSince: number | undefined;

  /** @param entering The flags of `copy-mode`, if tmux is not in the mode yet. */
  constructor(
    private readonly terminal: PaneTerminal,
    entering?: string[],
  ) {
    const { xterm, session } = terminal;
    const { baseY, viewportY } = xterm.buffer.active;
    const keys = session.keys.value;
    const table = keys && [...(keys.tables.get(copyTableName(keys)) ?? [])];
    const steps = table?.flatMap(([key, { copy }]) => (copy ? [[key, copy.steps] as const] : []));
    this.mode = new CopyMode(xterm, keys?.modeKeys ?? 'vi', steps && Object.fromEntries(steps));
    this.alignment = new Alignment((entering ? undefined : terminal.modeOrigin) ?? baseY);
    this.top = viewportY;
    this.listeners = [
      xterm.onWriteParsed(() => this.followOutput()),
      xterm.onRender(() => this.followView()),
      onScrollGesture(terminal.element, () => (this.scrolledAt = performance.now())),
    ];
    this.shift(0);
    const scrolling = viewportY < baseY ? [scrollStep(viewportY - baseY)] : [];
    this.send(entering ? [['copy-mode', ...entering], ...scrolling] : []);
    if (entering?.join('').includes('u')) this.apply(this.mode.run('page-up'));
  }

  press(pressed: string): void {
    const keys = this.terminal.session.keys.peek();
    const table = keys?.tables.get(copyTableName(keys));
    const key = namesOfSameKey(pressed).find((name) => table?.has(name)) ?? pressed;
    const { isAsking, count } = this.mode;
    const outcome = this.mode.press(isAsking ? pressed : key);
    const sends = isAsking ? [] : (table?.get(key)?.copy?.sends ?? []);
    const asks = sends.flat().some((word) => PLACEHOLDER.test(word));
    if (asks) this.awaitingAnswer = sends;
    const answered = (outcome.answers ?? []).flatMap((answer) =>
      this.awaitingAnswer.map((words) => words.map((word) => (PLACEHOLDER.test(word) ? answer : word))),
    );
    const counted = count > 0 && this.mode.count === 0 ? [['-N', String(count)]] : [];
    const steps = [...counted, ...(asks ? [] : sends), ...answered].map((args): Step => ['send-keys', ...args]);
    if (steps.length > 0) this.send(steps);
    this.apply(outcome);
  }

  /** Our rows have moved, or the mode has a new origin. */
  shift(rows: number): void {
    this.mode.shift(rows);
    this.alignment.origin += rows;
    this.top = Math.max(this.top + rows, 0);
    this.marker?.dispose();
    this.marker = this.terminal.xterm.registerMarker(0);
    this.markedRow = this.marker?.line ?? 0;
    this.revision.value++;
  }

  /** Resolves once the mode stands where tmux has it. */
  async catchUp(): Promise<void> {
    this.send([]);
    await this.lastExchange;
  }

  close(): void {
    clearInterval(this.timer);
    for (const listener of [...this.listeners, this.marker]) listener?.dispose();
    this.terminal.tool.value = undefined;
    this.terminal.xterm.scrollToBottom();
  }

  private get isInTmux(): boolean {
    return this.terminal.session.info.peek().state === 'attached';
  }

  private poll(): void {
    if (this.terminal.isShown.peek() && this.requests.sent === this.requests.answered) this.send([]);
  }

  private send(commands: Step[]): void {
    if (!this.isInTmux) return;
    const { terminal, requests } = this;
    const number = ++requests.sent;
    const steps = Number(commands.length > 0);
    terminal.stepsUnderWay.value = terminal.stepsUnderWay.peek() + steps;
    const exchange = async (): Promise<void> => {
      const report = await main.ask('copyMode', { ...terminal.address, commands });
      await terminal.loaded;
      await terminal.parsed();
      // A later key has already moved on from there.
      if (report && number === requests.sent && terminal.tool.peek() === this) this.adopt(report);
    };
    this.lastExchange = exchange()
      // The pane or the link has gone, which shows by itself.
      .catch(() => undefined)
      .finally(() => {
        requests.answered++;
        terminal.stepsUnderWay.value = terminal.stepsUnderWay.peek() - steps;
      });
  }

  private adopt(report: CopyReport): void {
    const { xterm, modeOrigin, needsTmuxToDraw } = this.terminal;
    if (this.requests.answered === 0 && modeOrigin !== undefined) this.alignment.origin = modeOrigin;
    const place = this.alignment.place(report, xterm.buffer.active);
    this.misfitSince = place ? undefined : (this.misfitSince ?? performance.now());
    if (place) this.mode.adopt(place);
    this.viewChanged();
    if (place || !settings.peek().tmuxAdditions) return;
    const isBeyondOurHistory = report.scroll > xterm.buffer.active.baseY;
    if (!this.mode.isAsking && (isBeyondOurHistory || performance.now() - this.misfitSince! > MISFIT_PATIENCE_MS)) {
      needsTmuxToDraw.value = true;
    }
  }

  private followOutput(): void {
    // A full scrollback drops rows from the top, and only a marker shows how many.
    this.shift(this.marker?.isDisposed === false ? this.marker.line - this.markedRow : 0);
    // A view at the bottom would move on with the output, and leave the cursor behind.
    const { xterm } = this.terminal;
    const { viewportY, baseY } = xterm.buffer.active;
    if (viewportY === baseY && this.top < baseY) scrollToRow(xterm, this.top);
  }

  /** tmux must follow the wheel and the scrollbar, but not a view that a resize has moved. */
  private followView(): void {
    const moved = this.terminal.xterm.buffer.active.viewportY - this.top;
    if (moved !== 0 && performance.now() - this.scrolledAt < SCROLL_MS) this.send([scrollStep(moved)]);
    this.viewChanged();
  }

  private viewChanged(): void {
    this.top = this.terminal.xterm.buffer.active.viewportY;
    this.revision.value++;
  }

  private apply({ copy, append, exit }: CopyOutcome): void {
    this.viewChanged();
    if (exit) this.close();
    // tmux's own buffer follows a round trip later, and only tmux knows what it appends to.
    if (!copy || (this.isInTmux && (append || !this.terminal.session.keys.peek()?.sharesCopies))) return;
    lastCopy = append ? lastCopy + copy : copy;
    main.ask('writeClipboard', { which: 'clipboard', text: lastCopy }).catch(showError);
  }
}

function onScrollGesture(element: HTMLElement, listener: () => void): IDisposable {
  const listening = new AbortController();
  const options = { capture: true, passive: true, signal: listening.signal };
  element.addEventListener('wheel', listener, options);
  for (const type of ['pointerdown', 'pointermove'] as const) {
    element.addEventListener(type, ({ buttons }) => buttons > 0 && listener(), options);
  }
  return { dispose: () => listening.abort() };
}

function scrollStep(rows: number): Step {
  return ['send-keys', '-X', '-N', String(Math.abs(rows)), rows < 0 ? 'scroll-up' : 'scroll-down'];
}

/** Enters copy mode here and in tmux, unless the pane is in it. */
export function enterCopyMode(terminal: PaneTerminal, flags: string[] = []): CopyTool {
  const current = terminal.tool.value;
  if (current instanceof CopyTool) return current;
  current?.close();
  return (terminal.tool.value = new CopyTool(terminal, flags));
}
