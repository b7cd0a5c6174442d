import { join } from 'node:path';
import { BrowserWindow, screen, type MessagePortMain, type Rectangle } from 'electron';
import { PORT_CHANNEL } from '../../shared/ipc/window-api';
import { log } from '../storage/log';
import type { Bounds } from '../storage/saved-state';

const DEFAULT_SIZE = { width: 1100, height: 700 };
/** A page that crashes again this soon is reloaded after a pause, not in a tight loop. */
const CRASH_PAUSE_MS = 2000;

function isOnScreen(bounds: Rectangle): boolean {
  const { x, y, width, height } = screen.getDisplayMatching(bounds).workArea;
  return bounds.x < x + width && bounds.x + bounds.width > x && bounds.y < y + height && bounds.y + bounds.height > y;
}

function lockDown({ webContents }: BrowserWindow): void {
  webContents.on('will-navigate', (event) => event.url !== webContents.getURL() && event.preventDefault());
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.session.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));
  webContents.session.setSpellCheckerLanguages([]);
}

export interface WindowLooks {
  background: string;
  /** The colours of the window's buttons, if the tabs are drawn in the title bar. */
  titleBar?: { color: string; symbolColor: string; height: number };
}

export function createBrowserWindow(
  saved: Bounds | undefined,
  { background, titleBar }: WindowLooks,
  onPort: (port: MessagePortMain) => void,
): BrowserWindow {
  const { maximized = false, ...bounds } =
    saved && isOnScreen(saved) ? saved : { ...DEFAULT_SIZE, maximized: saved?.maximized };
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 320,
    minHeight: 200,
    title: 'Mullion',
    icon: join(__dirname, 'renderer/icon.png'),
    backgroundColor: background,
    ...(titleBar && { titleBarStyle: 'hidden', titleBarOverlay: titleBar }),
    webPreferences: {
      preload: join(__dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // Terminals must go on parsing while the window is hidden.
      backgroundThrottling: false,
    },
  });
  if (maximized) window.maximize();
  lockDown(window);

  window.webContents.ipc.on(PORT_CHANNEL, ({ ports: [port] }) => port && onPort(port));

  const load = (): void => {
    if (window.isDestroyed()) return;
    window.loadFile(join(__dirname, 'renderer/index.html')).catch(() => log('warn', 'the page did not finish loading'));
  };
  let lastCrashAt = -Infinity;
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log('error', `the page's process ended: ${reason}`);
    setTimeout(load, performance.now() - lastCrashAt < CRASH_PAUSE_MS ? CRASH_PAUSE_MS : 0);
    lastCrashAt = performance.now();
  });
  load();
  return window;
}
