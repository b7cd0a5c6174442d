import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { quoteForShell } from '../../shared/text/shell-quote';
import { main } from '../bridge';
import { focusPane } from '../focus';
import { settings } from '../state/appearance';
import { showMenu } from '../state/menu';
import { showError } from '../state/toasts';
import { paste } from '../terminal/clipboard';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { mountTerminal } from '../terminal/pool';
import { FindBar } from './find-bar';
import { EchoLayer, FailureMarks, GapMark, ToolLayer } from './layers';

const MIDDLE_BUTTON = 1;

function copySelection({ xterm }: PaneTerminal): void {
  const text = xterm.getSelection();
  if (text === '') return;
  main.tell('writeClipboard', { which: 'selection', text });
  if (settings.value.copyOnSelect) main.tell('writeClipboard', { which: 'clipboard', text });
}

/** A terminal with what is drawn over it, and the mouse gestures that are the app's and not the program's. */
export function TerminalView({ terminal, isActive }: { terminal: PaneTerminal; isActive: boolean }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => mountTerminal(terminal, host.current!), [terminal]);
  useLayoutEffect(() => void (isActive && focusPane()), [terminal, isActive]);

  const isForApp = (event: MouseEvent): boolean => event.shiftKey || terminal.xterm.modes.mouseTrackingMode === 'none';
  const pasteText = (text: string): void => void paste(terminal, text).catch(showError);
  // A selection can end outside the pane.
  const onMouseDown = (event: MouseEvent): void => {
    if (event.button === 0)
      window.addEventListener('mouseup', () => setTimeout(copySelection, 0, terminal), { once: true });
  };
  const onMouseUp = (event: MouseEvent): void => {
    if (event.button !== MIDDLE_BUTTON) return;
    // Chromium would paste by itself, even when the click was the program's.
    event.preventDefault();
    if (isForApp(event)) main.ask('readClipboard', 'selection').then(pasteText, showError);
  };
  const onContextMenu = (event: MouseEvent): void => {
    if (isForApp(event)) showMenu('pane', event.clientX, event.clientY);
  };
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    pasteText(event.clipboardData?.getData('text/plain') ?? '');
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    const paths = Array.from(event.dataTransfer?.files ?? [], (file) => pathOfFile(file)).filter(Boolean);
    pasteText(
      paths.map((path) => `${quoteForShell(path)} `).join('') || (event.dataTransfer?.getData('text/plain') ?? ''),
    );
  };

  const gap = terminal.gapAbove.value;
  return (
    <>
      <div
        class="terminal-view"
        ref={host}
        onMouseDownCapture={onMouseDown}
        onMouseUp={onMouseUp}
        onContextMenu={onContextMenu}
        onPasteCapture={onPaste}
        onDragOver={(event) => event.preventDefault()}
        onDrop={onDrop}
      />
      <FailureMarks terminal={terminal} />
      <EchoLayer terminal={terminal} />
      <ToolLayer terminal={terminal} />
      {gap !== undefined && <GapMark terminal={terminal} kept={gap} />}
      {terminal.isFinding.value && isActive && <FindBar terminal={terminal} />}
      {terminal.hoveredLink.value && (
        <div class="link-target floating-card" role="tooltip">
          {terminal.hoveredLink}
        </div>
      )}
      {terminal.bells.value > 0 && (
        <div class="bell-flash" key={terminal.bells.value} onAnimationEnd={() => (terminal.bells.value = 0)} />
      )}
    </>
  );
}
