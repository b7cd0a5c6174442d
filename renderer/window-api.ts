import type { Toast, WindowApi } from '../shared/ipc/window-api';
import { readOutputBatch } from '../shared/output-batch';
import { main } from './bridge';
import { goToPlace, revealPane, selectTab } from './commands/context';
import { runCommand } from './commands/run';
import { enterCopyMode } from './copy-mode/copy-tool';
import type { Stroke } from './keys/key-names';
import { typeKeys } from './keys/keyboard';
import { WORK_IN_OVERLAYS } from './keys/router';
import { armTable } from './keys/tmux-keys';
import { showStandIn, standInTerminal } from './stand-in/screen';
import { configuration, settings } from './state/appearance';
import { overlay, showDialog } from './state/overlay';
import { needs, servers, sidebar } from './state/overview';
import { allSessions, focused, isLead, sessionById, setConnections } from './state/sessions';
import { dismissToast, showError, showToast, transfers } from './state/toasts';
import { pasteIntoShell } from './terminal/clipboard';
import { existingTerminal, loadTerminal, syncTerminals, syncTerminalsSoon } from './terminal/pool';
import { readPane } from './terminal/read-pane';

let settingsToast: Toast | undefined;

/** What the main process's calls do. */
export const windowApi: WindowApi = {
  configure(next) {
    const before = configuration.value;
    if (JSON.stringify(before) === JSON.stringify(next)) return;
    configuration.value = next;
    if (before?.problems.join() === next.problems.join()) return;
    if (settingsToast) dismissToast(settingsToast);
    if (next.problems.length > 0)
      settingsToast = showToast({ level: 'error', sticky: true, text: next.problems.join('\n') });
  },
  ping: () => undefined,
  connections(infos) {
    const before = allSessions.value;
    setConnections(infos);
    for (const session of before) {
      if (!sessionById(session.id)) syncTerminals(session.id, undefined);
      if (!session.isLive || !sessionById(session.id)) showStandIn(session, undefined);
      if (session.isLive) session.droppedKeys.value = 0;
    }
  },
  place({ shown, isLead: leads }) {
    isLead.value = leads;
    for (const session of allSessions.value) {
      const tabs = shown.find(({ connection }) => connection === session.id)?.tabs;
      if (tabs?.join() !== session.tabsHere.value?.join()) session.tabsHere.value = tabs;
    }
    syncTerminalsSoon();
  },
  showTab({ connection, window }) {
    const session = sessionById(connection);
    if (session?.tabsHere.value)
      selectTab(session, session.hasTab(window) && isLead.value ? window : undefined).catch(showError);
  },
  needs: (next) => void (needs.value = next),
  servers: (next) => void (servers.value = next),
  sidebar: (saved) => void (sidebar.value = { ...sidebar.value, ...saved }),
  goTo: (place) => void goToPlace(place).catch(showError),
  transfers: (list) => void (transfers.value = list),
  pictures({ pictures, ...address }) {
    const terminal = existingTerminal(address);
    if (terminal) terminal.pictures.value = pictures;
  },
  typeKeys: (strokes) => typeKeys(strokes as Stroke[]),
  action({ connection, action }) {
    const session = sessionById(connection);
    // The other actions describe steps toward a state that this one gives whole.
    if (!session || action.event !== 'windows_changed') return;
    session.version = action.data.tmux_version;
    session.allWindows.value = action.data.windows;
  },
  details({ connection, details }) {
    const session = sessionById(connection);
    if (session) session.details.value = details;
    syncTerminals(connection, session);
    syncTerminalsSoon();
  },
  keys({ connection, keys }) {
    const session = sessionById(connection);
    if (session) session.keys.value = keys;
  },
  status({ connection, status }) {
    const session = sessionById(connection);
    if (session) session.status.value = status;
  },
  output(batch) {
    for (const chunk of readOutputBatch(batch)) existingTerminal(chunk)?.write(chunk.bytes);
  },
  paint: ({ paint, bytes, ...address }) => existingTerminal(address)?.paint(paint, bytes),
  attention({ kind, ...address }) {
    const session = sessionById(address.connection);
    const window = session?.panes.value.get(address.pane)?.window;
    const { bell } = settings.value;
    if (!session || window === undefined || (kind === 'bell' && bell === 'none')) return;
    if (focused.value !== session || session.activeWindow.value?.id !== window) session.mark(window, kind);
    if (kind !== 'bell') return;
    const terminal = existingTerminal(address);
    if (bell === 'sound') main.tell('app', 'beep');
    else if (terminal?.isShown.value) terminal.bells.value++;
  },
  expectImage: (address) => existingTerminal(address)?.enableImages(),
  toast: (toast) => void showToast(toast),
  dialog: (dialog) => showDialog(dialog),
  async pressInCopyMode({ keys, ...address }) {
    const terminal = loadTerminal(address);
    await terminal.loaded;
    const tool = enterCopyMode(terminal);
    for (const key of keys) tool.press(key);
  },
  modeChanged: (address) => existingTerminal(address)?.markModeChange(),
  keyTable({ connection, table }) {
    const session = sessionById(connection);
    if (session) armTable(session, table);
  },
  standIn({ connection, view }) {
    const session = sessionById(connection);
    if (session) showStandIn(session, view);
  },
  standInOutput: ({ connection, bytes }) => standInTerminal(sessionById(connection))?.feed.write(bytes),
  async standInPicture({ connection, holdKeys }) {
    const session = sessionById(connection);
    const view = session?.standIn.value;
    if (session && view && holdKeys) session.standIn.value = { ...view, takesKeys: false };
    return (await standInTerminal(session)?.picture()) ?? { hasFrame: false, hasPromptCursor: false };
  },
  command: (name) =>
    runCommand(name).catch((error: unknown) => {
      showError(error);
      throw error;
    }),
  menuCommand(name) {
    if (!overlay.value || WORK_IN_OVERLAYS.includes(name)) runCommand(name).catch(showError);
  },
  reveal: (address) => revealPane(address).catch(showError),
  readPane: ({ history, styles, ...address }) => readPane(address, history, styles),
  typed: ({ text, ...address }) => existingTerminal(address)?.echo.typed(text),
  async pasteIntoShell({ text, ...address }) {
    const terminal = loadTerminal(address);
    await terminal.loaded;
    pasteIntoShell(terminal, text);
  },
};
