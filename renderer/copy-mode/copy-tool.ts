import { signal } from '@preact/signals';
import type { IDisposable, IMarker } from '@xterm/xterm';
import { main } from '../bridge';
import { holdKeysDuring } from '../keys/hold';
import { copyTableName } from '../keys/tmux-keys';
import { showError } from '../state/toasts';
import { copyEverywhere } from '../terminal/clipboard';
import type { PaneTerminal, PaneTool } from '../terminal/pane-terminal';
import { scrollToRow } from '../terminal/quirks';
import { CopyMode, type CopyOutcome } from './engine';

/** What `append-selection` adds to. */
let lastCopy = '';

/** Copy mode at work in a pane: feeds the engine keys, carries out its copies, and follows the text as it scrolls. */
export class CopyTool implements PaneTool {
  readonly mode: CopyMode;
  /** Grows whenever there is something new to draw. */
  readonly revision = signal(0);
  private readonly listeners: IDisposable[];
  private marker: IMarker | undefined;
  private markedRow = 0;
  /** The first row that the user sees. */
  private top = 0;

  constructor(private readonly terminal: PaneTerminal) {
    const { xterm, session } = terminal;
    const keys = session.keys.value;
    const modeKeys = keys?.modeKeys ?? 'vi';
    const table = keys?.tables.get(copyTableName(keys)) ?? [];
    const userKeys = [...table].flatMap(([key, { copyActions }]) => (copyActions ? [[key, copyActions] as const] : []));
    this.mode = new CopyMode(xterm, modeKeys, Object.fromEntries(userKeys));
    this.listeners = [xterm.onWriteParsed(() => this.followOutput()), xterm.onRender(() => this.viewChanged())];
    this.viewChanged();
    this.shift(0);
  }

  press(key: string): void {
    this.apply(this.mode.press(key));
  }

  /** Takes an action of `send-keys -X`, or `send-keys` and the keys that a binding presses. */
  run([action = '', ...rest]: string[]): void {
    if (action === 'send-keys') rest.forEach((key) => this.press(key));
    else this.apply(this.mode.run(action, rest[0]));
  }

  shift(rows: number): void {
    this.mode.shift(rows);
    this.top = Math.max(this.top + rows, 0);
    this.marker?.dispose();
    this.marker = this.terminal.xterm.registerMarker(0);
    this.markedRow = this.marker?.line ?? 0;
    this.revision.value++;
  }

  close(): void {
    for (const listener of [...this.listeners, this.marker]) listener?.dispose();
    this.terminal.tool.value = undefined;
    this.terminal.xterm.scrollToBottom();
  }

  private followOutput(): void {
    // A full scrollback drops rows from the top, and only a marker shows how many.
    this.shift(this.marker?.isDisposed === false ? this.marker.line - this.markedRow : 0);
    // A view at the bottom would move on with the output, and leave the cursor behind.
    const { xterm } = this.terminal;
    const { viewportY, baseY } = xterm.buffer.active;
    if (viewportY === baseY && this.top < baseY) scrollToRow(xterm, this.top);
  }

  private viewChanged(): void {
    this.top = this.terminal.xterm.buffer.active.viewportY;
    this.revision.value++;
  }

  private apply({ copy, append, pipe, exit }: CopyOutcome): void {
    this.viewChanged();
    if (exit) this.close();
    if (copy) this.copy(copy, append, pipe).catch(showError);
  }

  private async copy(text: string, append: boolean | undefined, pipe: string | undefined): Promise<void> {
    lastCopy = append ? lastCopy + text : text;
    // The next keys may paste it.
    await holdKeysDuring(copyEverywhere(this.terminal, lastCopy));
    if (pipe && this.terminal.session.link.value.state === 'attached') {
      await main.ask('pipeBuffer', { connection: this.terminal.session.id, command: pipe });
    }
  }
}

export function enterCopyMode(terminal: PaneTerminal, action?: string[]): void {
  const current = terminal.tool.value;
  if (current && !(current instanceof CopyTool)) current.close();
  const tool = current instanceof CopyTool ? current : new CopyTool(terminal);
  terminal.tool.value = tool;
  if (action) tool.run(action);
}
