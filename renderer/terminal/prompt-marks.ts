import { signal } from '@preact/signals';
import type { IMarker, Terminal } from '@xterm/xterm';
import { logicalLines } from './buffer-text';
import { scrollToRow } from './quirks';

const MAX_COMMANDS = 2000;

interface MarkedCommand {
  prompt: IMarker;
  output?: IMarker;
  /** The output stops before this column of this row. */
  end?: IMarker;
  endColumn?: number;
  hasFailed?: boolean;
}

/** The prompts and outputs that the shell has marked with OSC 133. */
export class PromptMarks {
  /** The rows of the view in which the prompt of a failed command is. */
  readonly failedRows = signal<number[]>([]);
  private commands: MarkedCommand[] = [];

  constructor(private readonly terminal: Terminal) {
    terminal.parser.registerOscHandler(133, (data) => {
      if (terminal.buffer.active.type === 'normal') this.mark(data);
      return true;
    });
    terminal.onRender(() => this.showFailures());
  }

  /** Scrolls to the prompt before or after the top of the view. Returns whether there is any mark at all. */
  jump(direction: -1 | 1): boolean {
    const top = this.terminal.buffer.active.viewportY;
    const rows = this.commands.filter(({ prompt }) => !prompt.isDisposed).map(({ prompt }) => prompt.line);
    const row = direction < 0 ? rows.findLast((y) => y < top) : rows.find((y) => y > top);
    if (row !== undefined) scrollToRow(this.terminal, row);
    else if (direction > 0) this.terminal.scrollToBottom();
    return rows.length > 0;
  }

  /** As much of it as the scrollback still holds. */
  lastOutput(): string | undefined {
    const { output, end, endColumn = 0 } = this.commands.findLast((command) => command.end) ?? {};
    if (!end || end.isDisposed) return undefined;
    const { normal } = this.terminal.buffer;
    const lines = logicalLines(normal, Math.max(output?.line ?? 0, 0), end.line).map(({ text }) => text.trimEnd());
    const rest = normal.getLine(end.line)?.translateToString(true, 0, endColumn) ?? '';
    return lines.join('\n') + (rest && lines.length > 0 && !normal.getLine(end.line)?.isWrapped ? '\n' : '') + rest;
  }

  /**
   * Snapshots carry no marks. Call this before one, and its result after, to find the prompts again by their text.
   * Wrapped rows count as one line, so that a new width makes no difference.
   */
  remember(): () => void {
    const { normal } = this.terminal.buffer;
    const commands = this.commands.filter(({ prompt }) => !prompt.isDisposed);
    const before = commands.length > 0 ? logicalLines(normal, 0, normal.length) : [];
    const lineOfRow = before.flatMap(({ y }, index) =>
      Array<number>((before[index + 1]?.y ?? normal.length) - y).fill(index),
    );
    const lineOf = (marker?: IMarker): number | undefined => marker && lineOfRow[marker.line];
    const kept = commands.map((command) => ({
      command,
      lines: [command.prompt, command.output, command.end].map(lineOf),
    }));
    return () => {
      for (const command of this.commands.splice(0)) dispose(command);
      const { active } = this.terminal.buffer;
      if (kept.length === 0 || active.type !== 'normal') return;
      const cursorRow = active.baseY + active.cursorY;
      const after = logicalLines(active, 0, active.length).filter(({ y }) => y <= cursorRow);
      const texts = after.map(({ text }) => text.trimEnd());
      let limit = after.length;
      for (const {
        command,
        lines: [prompt = 0, output, end],
      } of kept.reverse()) {
        const found = limit > 0 ? texts.lastIndexOf(before[prompt]!.text.trimEnd(), limit - 1) : -1;
        if (found < 0) continue;
        limit = found;
        const markerAt = (line: number): IMarker =>
          this.terminal.registerMarker((after[found + line - prompt]?.y ?? cursorRow) - cursorRow);
        const [outputMarker, endMarker] = [output, end].map((line) =>
          line === undefined ? undefined : markerAt(line),
        );
        this.commands.unshift({ ...command, prompt: markerAt(prompt), output: outputMarker, end: endMarker });
      }
    };
  }

  private mark(data: string): void {
    const here = (): IMarker => this.terminal.registerMarker(0);
    const last = this.commands.at(-1);
    if (data[0] === 'A') this.commands.push({ prompt: here() });
    else if (data[0] === 'C' && last && !last.output) last.output = here();
    else if (data[0] === 'C' && (!last || last.end)) this.commands.push({ prompt: here(), output: here() });
    else if (data[0] === 'D' && last?.output && !last.end) {
      Object.assign(last, {
        end: here(),
        endColumn: this.terminal.buffer.active.cursorX,
        hasFailed: /^D;0*[1-9]/.test(data),
      });
    }
    if (this.commands.length > MAX_COMMANDS) dispose(this.commands.shift()!);
  }

  private showFailures(): void {
    const { viewportY, type } = this.terminal.buffer.active;
    const failed =
      type === 'normal' ? this.commands.filter(({ hasFailed, prompt }) => hasFailed && prompt.line >= viewportY) : [];
    const rows = failed.map(({ prompt }) => prompt.line - viewportY).filter((y) => y < this.terminal.rows);
    if (rows.join() !== this.failedRows.peek().join()) this.failedRows.value = rows;
  }
}

function dispose({ prompt, output, end }: MarkedCommand): void {
  for (const marker of [prompt, output, end]) marker?.dispose();
}
