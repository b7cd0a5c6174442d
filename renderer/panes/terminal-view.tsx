import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { main } from '../bridge';
import { pathEntries } from '../commands/files';
import { focusPane } from '../focus';
import { PictureLayer } from '../pictures/picture-layer';
import { settings } from '../state/appearance';
import { showMenu } from '../state/menu';
import { showError } from '../state/toasts';
import { paste, pasteImage, pastePaths } from '../terminal/clipboard';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { mountTerminal } from '../terminal/pool';
import { FindBar } from './find-bar';
import { EchoLayer, FailureMarks, GapMark, ToolLayer } from './layers';
import { linkPaths } from './path-links';
import { PicturePreview } from './picture-preview';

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
  useLayoutEffect(() => linkPaths(terminal), [terminal]);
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
    const reference = terminal.hoveredPath.peek();
    if (isForApp(event)) showMenu('pane', event.clientX, event.clientY, reference && pathEntries(terminal, reference));
  };
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    const text = event.clipboardData?.getData('text/plain');
    if (text) pasteText(text);
    else pasteImage(terminal);
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    const paths = Array.from(event.dataTransfer?.files ?? [], (file) => pathOfFile(file)).filter(Boolean);
    if (paths.length > 0) pastePaths(terminal, main.ask('dropFiles', { connection: terminal.session.id, paths }));
    else pasteText(event.dataTransfer?.getData('text/plain') ?? '');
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
      <PictureLayer terminal={terminal} />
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
      <PicturePreview terminal={terminal} />
      {terminal.bells.value > 0 && (
        <div class="bell-flash" key={terminal.bells.value} onAnimationEnd={() => (terminal.bells.value = 0)} />
      )}
    </>
  );
}
