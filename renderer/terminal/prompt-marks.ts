import type { IMarker, Terminal } from '@xterm/xterm';
import { rowText } from './buffer-text';
import { scrollToRow } from './quirks';

const MAX_MARKS = 2000;

/** The rows where the shell said that a prompt starts (OSC 133 A). */
export class PromptMarks {
  private markers: IMarker[] = [];

  constructor(private readonly terminal: Terminal) {
    terminal.parser.registerOscHandler(133, (data) => {
      if (data.startsWith('A') && terminal.buffer.active.type === 'normal') this.add(0);
      return true;
    });
  }

  /** Scrolls to the prompt before or after the top of the view. Returns whether there is any mark at all. */
  jump(direction: -1 | 1): boolean {
    const top = this.terminal.buffer.active.viewportY;
    const { rows } = this;
    const row = direction < 0 ? rows.findLast((y) => y < top) : rows.find((y) => y > top);
    if (row !== undefined) scrollToRow(this.terminal, row);
    else if (direction > 0) this.terminal.scrollToBottom();
    return rows.length > 0;
  }

  /** Snapshots carry no marks. Call this before one, and its result after, to find the rows again by their text. */
  remember(): () => void {
    const texts = this.rows.map((y) => rowText(this.terminal.buffer.normal, y));
    return () => {
      const { active } = this.terminal.buffer;
      for (const marker of this.markers.splice(0)) marker.dispose();
      if (texts.length === 0 || active.type !== 'normal') return;
      const cursorRow = active.baseY + active.cursorY;
      const all = Array.from({ length: cursorRow + 1 }, (_, y) => rowText(active, y));
      const found: number[] = [];
      for (const text of texts.reverse()) {
        const before = found.at(-1) ?? all.length;
        const y = before > 0 ? all.lastIndexOf(text, before - 1) : -1;
        if (y >= 0) found.push(y);
      }
      for (const y of found.reverse()) this.add(y - cursorRow);
    };
  }

  private get rows(): number[] {
    return this.markers.filter((marker) => !marker.isDisposed).map((marker) => marker.line);
  }

  private add(offsetFromCursor: number): void {
    this.markers.push(this.terminal.registerMarker(offsetFromCursor));
    if (this.markers.length > MAX_MARKS) this.markers.shift()?.dispose();
  }
}
