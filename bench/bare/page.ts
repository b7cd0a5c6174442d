import './page.css';
import { Terminal } from '@xterm/xterm';
import { GRID, SCROLLBACK } from '../rig/conditions';
import type { Bridge } from './bridge';

declare const bridge: Bridge;

const ACKNOWLEDGE_BYTES = 16 * 1024;

void document.fonts.load('13px "JetBrains Mono"').then(() => {
  const terminal = new Terminal({ ...GRID, scrollback: SCROLLBACK, fontFamily: '"JetBrains Mono"', fontSize: 13 });
  terminal.open(document.body);
  terminal.focus();
  // tmux starts before the page does, and would take a late answer to its queries for typing.
  terminal.onData((text) => !text.startsWith('\x1b') && bridge.input(text));
  let unacknowledged = 0;
  bridge.listen((bytes) =>
    terminal.write(bytes, () => {
      unacknowledged += bytes.length;
      if (unacknowledged < ACKNOWLEDGE_BYTES) return;
      bridge.parsed(unacknowledged);
      unacknowledged = 0;
    }),
  );
});
