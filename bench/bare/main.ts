// The least that a terminal in Electron can be: one window, xterm.js, and a pty that runs the command after `--`.
import { join } from 'node:path';
import { app, BrowserWindow, ipcMain, Menu, type WebContents } from 'electron';
import { spawn } from 'node-pty';
import { GRID } from '../rig/conditions';

/** Holding the pty back lets tmux skip what the page has no time for, and redraw instead. */
const MAX_UNPARSED_BYTES = 128 * 1024;
/** As in Mullion, output is gathered only in a burst, so that an echo never waits. */
const BUSY_BYTES = 1024;
const GATHER_MS = 4;

const [program = 'sh', ...args] = process.argv.slice(process.argv.indexOf('--') + 1);
const pty = spawn(program, args, { ...GRID, name: 'xterm-256color', encoding: null });
const gathered: Buffer[] = [];
let page: WebContents | undefined;
let gatherTimer: NodeJS.Timeout | undefined;
let unparsedBytes = 0;

function flush(): void {
  gatherTimer = undefined;
  if (page && gathered.length > 0) page.send('output', Buffer.concat(gathered.splice(0)));
}

// Without an encoding, node-pty hands over buffers.
pty.onData((chunk: string | Buffer) => {
  gathered.push(chunk as Buffer);
  unparsedBytes += chunk.length;
  if (unparsedBytes > MAX_UNPARSED_BYTES) pty.pause();
  if (chunk.length >= BUSY_BYTES) gatherTimer ??= setTimeout(flush, GATHER_MS);
  else if (!gatherTimer) flush();
});
pty.onExit(() => app.exit(0));

ipcMain.on('ready', ({ sender }) => {
  page = sender;
  flush();
});
ipcMain.on('input', (_event, text: string) => pty.write(text));
ipcMain.on('parsed', (_event, byteCount: number) => {
  unparsedBytes -= byteCount;
  if (unparsedBytes <= MAX_UNPARSED_BYTES / 2) pty.resume();
});

app.on('before-quit', (event) => {
  event.preventDefault();
  pty.kill('SIGKILL');
});
Menu.setApplicationMenu(null);
void app.whenReady().then(() => {
  const webPreferences = { preload: join(__dirname, 'preload.cjs'), spellcheck: false, backgroundThrottling: false };
  const window = new BrowserWindow({ x: 0, y: 0, width: 970, height: 640, backgroundColor: '#000', webPreferences });
  return window.loadFile(join(__dirname, 'index.html'));
});
