import { signal } from '@preact/signals';
import { isSafeLink } from '../../shared/text/safe-link';
import { main } from '../bridge';
import { inform, showError } from '../state/toasts';
import { cellAt, logicalLines } from '../terminal/buffer-text';
import { copyEverywhere } from '../terminal/clipboard';
import type { PaneTerminal, PaneTool } from '../terminal/pane-terminal';
import { findTargets, labelsFor } from './targets';

export interface Hint {
  label: string;
  text: string;
  /** In cells of the view. */
  start: { x: number; y: number };
  end: { x: number; y: number };
}

/** Labels the URLs, paths and hashes on screen. A label copies; typed in capitals, it opens a URL. */
export class QuickSelect implements PaneTool {
  readonly typed = signal('');

  constructor(
    private readonly terminal: PaneTerminal,
    readonly hints: Hint[],
  ) {}

  press(key: string): void {
    const typed = this.typed.value + key.toLowerCase();
    const hint = this.hints.find(({ label }) => label.startsWith(typed));
    if (hint && hint.label !== typed) return void (this.typed.value = typed);
    this.close();
    if (!hint || key.length > 1) return;
    if (key !== key.toLowerCase() && isSafeLink(hint.text))
      main.ask('openLink', { connection: this.terminal.session.id, url: hint.text }).catch(showError);
    else copyEverywhere(this.terminal, hint.text).then(() => inform(`Copied ${hint.text}`), showError);
  }

  shift(rows: number): void {
    if (rows !== 0) this.close();
  }

  close(): void {
    this.terminal.tool.value = undefined;
  }
}

export function enterQuickSelect(terminal: PaneTerminal): void {
  const { buffer, rows } = terminal.xterm;
  const top = buffer.active.viewportY;
  const found = logicalLines(buffer.active, top, top + rows).flatMap((line) => {
    const inView = (offset: number): Hint['start'] => {
      const { x, y } = cellAt(buffer.active, line, offset);
      return { x, y: y - top };
    };
    return findTargets(line.text).map(({ text, index }) => ({
      text,
      start: inView(index),
      end: inView(index + text.length),
    }));
  });
  // The newest get the easiest labels, and the same text always the same one.
  const texts = [...new Set(found.map(({ text }) => text).reverse())];
  const labels = labelsFor(texts.length);
  const hints = found
    .map((hint) => ({ ...hint, label: labels[texts.indexOf(hint.text)] ?? '' }))
    .filter(({ label }) => label);
  terminal.tool.value?.close();
  if (hints.length > 0) terminal.tool.value = new QuickSelect(terminal, hints);
  else inform('There is no URL, path or hash on screen');
}
