import { Terminal } from '@xterm/xterm';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PaneAddress } from '../../shared/ipc/window-api';
import { main } from '../bridge';
import { cell } from '../state/appearance';
import { terminalOptions } from '../terminal/looks';

/** Smaller than this, text cannot be read. A wider pane is cut at the right. */
const LEAST_SCALE = 0.7;
const HIDE_CURSOR = '\x1b[?25l';

function draw(host: HTMLElement, xterm: Terminal, { cols, rows }: { cols: number; rows: string[] }): void {
  const scale = Math.min(1, Math.max(LEAST_SCALE, host.clientWidth / (cols * cell.peek().width)));
  const room = Math.max(1, Math.floor(host.clientHeight / (cell.peek().height * scale)));
  // The newest lines of a pane are its last.
  const used = rows.slice(0, rows.findLastIndex((row) => row.trim() !== '') + 1);
  xterm.element!.style.scale = String(scale);
  xterm.resize(Math.max(cols, 2), room);
  xterm.write(`\x1bc${HIDE_CURSOR}\x1b)0${used.join('\r\n')}`);
}

/** A picture of a pane's screen, as tmux has it now. */
export function Preview({ connection, pane }: PaneAddress): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const xterm = useRef<Terminal>();
  useLayoutEffect(() => {
    const terminal = new Terminal({ ...terminalOptions(), scrollback: 0, disableStdin: true, logLevel: 'off' });
    terminal.open(host.current!);
    xterm.current = terminal;
    return () => terminal.write('', () => setTimeout(() => terminal.dispose()));
  }, []);
  useLayoutEffect(() => {
    let isCurrent = true;
    main
      .ask('previewPane', { connection, pane })
      .catch(() => ({ cols: 40, rows: ['This pane has closed.'] }))
      .then((screen) => isCurrent && draw(host.current!, xterm.current!, screen), reportError);
    return () => void (isCurrent = false);
  }, [connection, pane]);
  return (
    <div class="preview" role="img" aria-label="Preview">
      <div ref={host} inert />
    </div>
  );
}
