import { signal } from '@preact/signals';
import { findFileReferences, isPicturePath, type FileReference } from '../../shared/text/file-references';
import { isSafeLink } from '../../shared/text/safe-link';
import { main } from '../bridge';
import { pathEntries } from '../commands/files';
import { boxStyle } from '../panes/cells';
import { showMenu } from '../state/menu';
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

/** Labels the URLs, paths and hashes on screen. A label copies; typed in capitals, it opens a URL, or a path's menu. */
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
    const isCapital = key !== key.toLowerCase();
    const [reference] = findFileReferences(hint.text);
    if (isCapital && isSafeLink(hint.text))
      main.ask('openLink', { connection: this.terminal.session.id, url: hint.text }).catch(showError);
    else if (isCapital && reference) this.offer(reference, hint);
    else copyEverywhere(this.terminal, hint.text).then(() => inform(`Copied ${hint.text}`), showError);
    if (!isCapital && reference && isPicturePath(reference.path)) this.previewUntilNextKey(reference);
  }

  private offer(reference: FileReference, { start }: Hint): void {
    const { x, y } = this.terminal.element.getBoundingClientRect();
    const { left, top } = boxStyle({ x: start.x, y: start.y + 1, width: 0, height: 0 });
    showMenu('path', x + left, y + top, pathEntries(this.terminal, reference));
    this.previewUntilNextKey(reference);
  }

  private previewUntilNextKey(reference: FileReference): void {
    const { hoveredPath } = this.terminal;
    hoveredPath.value = reference;
    for (const type of ['keydown', 'pointerdown'])
      addEventListener(type, () => hoveredPath.value === reference && (hoveredPath.value = undefined), {
        once: true,
        capture: true,
      });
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
