import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { CopyTool } from '../copy-mode/copy-tool';
import { QuickSelect } from '../quick-select/quick-select';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { boxStyle } from './cells';

interface CellsProps {
  kind: string;
  x: number;
  y: number;
  width?: number;
  children?: ComponentChildren;
}

export function Cells({ kind, x, y, width = 1, children }: CellsProps): JSX.Element {
  const style = boxStyle({ x, y, width, height: 1 });
  return (
    <span class={`cells ${kind}`} style={{ ...style, lineHeight: `${style.height}px` }}>
      {children}
    </span>
  );
}

function CopyLayer({ tool, terminal: { xterm } }: { tool: CopyTool; terminal: PaneTerminal }): JSX.Element {
  const { mode } = tool;
  const top = xterm.buffer.active.viewportY;
  const bottom = top + xterm.rows - 1;
  const draw = (kind: string, ranges: { y: number; from: number; to: number }[]): JSX.Element[] =>
    ranges.map(({ y, from, to }) => <Cells kind={kind} x={from} y={y - top} width={to - from} />);
  return (
    <div class="layer copy-mode" data-revision={tool.revision.value}>
      {draw('match', mode.matchRanges(top, bottom))}
      {draw('selected', mode.selectedRanges(top, bottom))}
      <Cells kind="copy-cursor" x={Math.min(mode.cursor.x, xterm.cols - 1)} y={mode.cursor.y - top} />
      <div class="badge" role="status">
        Copy mode <span>{mode.prompt ?? mode.status}</span>
      </div>
    </div>
  );
}

function HintLayer({ tool, cols }: { tool: QuickSelect; cols: number }): JSX.Element {
  const hints = tool.hints.filter(({ label }) => label.startsWith(tool.typed.value));
  return (
    <div class="layer quick-select" role="group" aria-label="Quick select">
      {hints.map(({ label, start, end }) => (
        <>
          <Cells kind="match" {...start} width={(end.y === start.y ? end.x : cols) - start.x} />
          <Cells kind="hint" {...start} width={label.length}>
            {label}
          </Cells>
        </>
      ))}
    </div>
  );
}

export function ToolLayer({ terminal }: { terminal: PaneTerminal }): JSX.Element | null {
  const tool = terminal.tool.value;
  if (tool instanceof CopyTool) return <CopyLayer tool={tool} terminal={terminal} />;
  return tool instanceof QuickSelect ? <HintLayer tool={tool} cols={terminal.xterm.cols} /> : null;
}

/** What has been typed but not yet echoed. It lies over the terminal and never touches its buffer. */
export function EchoLayer({ terminal }: { terminal: PaneTerminal }): JSX.Element | null {
  const overlay = terminal.echo.overlay.value;
  const { viewportY, baseY } = terminal.xterm.buffer.active;
  const isShown = overlay !== undefined && viewportY === baseY;
  useLayoutEffect(() => void terminal.element.classList.toggle('predicting', isShown), [isShown]);
  if (!isShown) return null;
  return (
    <div class="layer echo" aria-hidden="true">
      {overlay.cells.map(({ x, text, width }) => (
        <Cells kind={text === ' ' ? 'predicted blank' : 'predicted'} x={x} y={overlay.y} width={width}>
          {text}
        </Cells>
      ))}
      <Cells kind="predicted-cursor" x={overlay.cursorX} y={overlay.y} />
    </div>
  );
}

/** Says, at the top of the scrollback, that a flood left lines out. */
export function GapMark({ terminal: { xterm }, kept }: { terminal: PaneTerminal; kept: number }): JSX.Element | null {
  const isAtTop = useSignal(false);
  useLayoutEffect(() => {
    const listener = xterm.onRender(
      () => (isAtTop.value = xterm.buffer.active.viewportY === 0 && xterm.buffer.active.baseY > 0),
    );
    return () => listener.dispose();
  }, []);
  if (!isAtTop.value) return null;
  return (
    <div class="gap-mark" role="note">
      Earlier output is missing: tmux’s history-limit kept only {kept.toLocaleString('en')} lines
    </div>
  );
}

/** In the margin, beside the prompt of each command that failed. */
export function FailureMarks({ terminal }: { terminal: PaneTerminal }): JSX.Element {
  return (
    <>
      {terminal.prompts.failedRows.value.map((y) => (
        <Cells kind="failed-command" x={0} y={y} />
      ))}
    </>
  );
}
