import { computed, effect } from '@preact/signals';
import { render, type JSX } from 'preact';
import { connectToMain, main } from './bridge';
import { takeTheLead } from './commands/context';
import { rememberVisitedTabs } from './commands/tab';
import { followTmuxModes } from './copy-mode/tmux-modes';
import { listenToKeyboard } from './keys/keyboard';
import { reportKeyTable } from './keys/tmux-keys';
import { ContextMenu, MenuBar } from './overlays/context-menu';
import { Dialogs } from './overlays/dialogs';
import { KeyHelp } from './overlays/key-help';
import { Toasts } from './overlays/toasts';
import { Stage } from './panes/stage';
import { Sidebar } from './sidebar/sidebar';
import { applyThemeToPage, cell, followPixelRatio, pixelRatio, theme } from './state/appearance';
import { focused, sessions } from './state/sessions';
import { StatusBar } from './status/status-bar';
import { TabBar } from './tabs/tab-bar';
import { loadTerminal, unloadIdleTerminals } from './terminal/pool';
import { reportWindowFocus } from './terminal/window-focus';
import { windowApi } from './window-api';
import '@xterm/xterm/css/xterm.css';
import './styles/base.css';
import './styles/tabs.css';
import './styles/sidebar.css';
import './styles/panes.css';
import './styles/overlays.css';

function App(): JSX.Element {
  return (
    <>
      <TabBar />
      <MenuBar />
      <div class="body">
        <Sidebar />
        <div class="workspace">
          <Stage />
          <StatusBar />
        </div>
      </div>
      <KeyHelp />
      <Dialogs />
      <ContextMenu />
      <Toasts />
    </>
  );
}

function followFocus(): void {
  const [connection, tab] = [computed(() => focused.value?.id), computed(() => focused.value?.activeWindow.value?.id)];
  effect(
    () =>
      void (
        connection.value !== undefined && main.tell('showing', { connection: connection.value, window: tab.value })
      ),
  );
  for (const type of ['keydown', 'pointerdown']) addEventListener(type, takeTheLead, { capture: true });
  effect(() => {
    const session = focused.value;
    const window = session?.activeWindow.value;
    if (window) session.mark(window.id, undefined);
    const parts = [window && session.titleOf(window), session?.isShell === false && session.label, 'Mullion'];
    document.title = parts.filter(Boolean).join(' — ');
  });
}

/** Nothing could redraw a shell's output later, so it has a terminal from the start. */
function loadShells(): void {
  for (const session of sessions.value) {
    const pane = session.isShell && session.activePane.value;
    if (pane) loadTerminal({ connection: session.id, pane: pane.id });
  }
}

function start(): void {
  effect(applyThemeToPage);
  effect(() => main.tell('colors', theme.value.palette));
  effect(() => {
    const inPixels = (side: 'width' | 'height'): number => Math.round(cell.value[side] * pixelRatio.value);
    main.tell('cellSize', { width: inPixels('width'), height: inPixels('height') });
  });
  effect(loadShells);
  followPixelRatio();
  followFocus();
  rememberVisitedTabs();
  unloadIdleTerminals();
  listenToKeyboard();
  reportKeyTable();
  followTmuxModes();
  reportWindowFocus();
  render(<App />, document.getElementById('app')!);
}

// Cells are measured once, so the bundled font must be there before the first terminal is.
const textFonts = [...document.fonts].filter(({ family }) => family.includes('JetBrains'));
void Promise.all(textFonts.map((font) => font.load())).then(() => {
  let isStarted = false;
  connectToMain({
    ...windowApi,
    configure(configuration) {
      windowApi.configure(configuration);
      if (!isStarted) queueMicrotask(start);
      isStarted = true;
    },
  });
});
