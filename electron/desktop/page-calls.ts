import { homedir } from 'node:os';
import { dialog, shell } from 'electron';
import type { MainApi } from '../../shared/ipc/main-api';
import { NEEDS_TMUX, type Backend } from '../sessions/backend';
import { listSessions } from '../sessions/tmux/pane-queries';
import { SpawnedBackend } from '../sessions/tmux/spawned-backend';
import { TmuxBackend } from '../sessions/tmux/tmux-backend';
import { log } from '../storage/log';
import { logFile } from '../storage/settings/paths';
import { applyLayout } from '../tmux/model/arrange';
import { listDestinations } from '../transport/destinations';
import type { AppWindow } from './app-window';
import { readClipboard, writeClipboard } from './clipboard';
import type { Desktop } from './desktop';
import { openLayout, saveLayout } from './layout-files';
import { openFile } from './open-file';
import { remoteCalls } from './remote-calls';
import { restoreCalls } from './restore-calls';
import { currentFolder, moveTabOut, openNewWindow } from './window-commands';

/** What the page's calls do. Their parameters have been checked by then. */
export function pageCalls(desktop: Desktop, window: AppWindow, quit: () => void, about: string): MainApi {
  const { registry, windows, store } = desktop;

  function find(id: number): Backend {
    const connection = registry.get(id);
    if (!connection) throw new Error('That connection is closed');
    return connection;
  }

  function tmux(id: number): TmuxBackend {
    const connection = find(id);
    if (!(connection instanceof TmuxBackend)) throw new Error(NEEDS_TMUX);
    return connection;
  }

  function spawned(id: number): SpawnedBackend | undefined {
    const connection = registry.get(id);
    return connection instanceof SpawnedBackend ? connection : undefined;
  }

  const appCalls = {
    quit,
    newWindow: () => openNewWindow(registry, windows),
    mergeWindows: () => windows.mergeInto(window),
    fullScreen: () => window.browser?.setFullScreen(!window.browser.isFullScreen()),
    settings: () => void openFile(desktop, store.ensureFile()),
    log: () => void openFile(desktop, logFile()),
    about: () => desktop.toast({ level: 'info', text: about }),
    beep: () => shell.beep(),
  };

  return {
    resize(size) {
      window.size = size;
      windows.settle();
    },
    colors(colors) {
      desktop.colors = colors;
      windows.settle();
    },
    cellSize: (size) => (desktop.cellSize = size),
    pictureData: ({ id, ...address }) => desktop.pictures.of(address)?.dataOf(id),
    showing(showing) {
      window.showing = showing;
      if (window === windows.lead) registry.noteFocus(showing.connection);
    },
    activate: () => desktop.currentTab.activate(window),
    passKeysOn: (strokes) => windows.lead !== window && windows.lead.page.tell('typeKeys', strokes),
    revealElsewhere({ connection, window: tab, pane }) {
      const other = windows.ofTab(connection, tab);
      windows.bringForward(other);
      if (pane === undefined) other.page.tell('showTab', { connection, window: tab });
      else other.page.tell('reveal', { connection, pane });
    },
    moveTabOut({ connection, window: tab, drop }) {
      moveTabOut(windows, window, connection, tab, drop);
      desktop.router.moveStandIn(connection);
    },
    demand({ connection, ...demand }) {
      window.demands.set(connection, demand);
      windows.passOnDemand(connection);
      desktop.display.overview.look();
    },
    sidebar(sidebar) {
      window.showsSidebar = sidebar.isOpen;
      desktop.state.update({ sidebar });
      desktop.display.tell();
      desktop.display.overview.pollSoon();
    },
    parsed: ({ connection, pane, bytes }) => registry.get(connection)?.parsed(pane, bytes),
    audited: ({ connection, pane, matched }) => tmux(connection).audited(pane, matched),

    input: ({ connection, pane, bytes }) => find(connection).send(pane, bytes),
    key: ({ connection, pane, name, plain }) => tmux(connection).sendKey(pane, name, plain),
    paste: ({ connection, pane, text }) => find(connection).paste(pane, text),
    perform: ({ connection, operation }) =>
      find(connection)
        .perform(operation)
        .then(() => undefined),
    tabSharing: ({ connection, window: tab }) => tmux(connection).tabSharing(tab),
    listSessions: ({ connection }) => listSessions(tmux(connection).queue),
    runBinding: ({ connection, table, key }) => tmux(connection).runBinding(table, key),
    commandPrompt: ({ connection }) => tmux(connection).runForUser('command-prompt'),
    newSession: ({ connection, name }) => tmux(connection).newSession(name),
    keyTable: ({ connection, table }) => tmux(connection).setKeyTable(table),
    copyMode: ({ connection, pane, commands }) => tmux(connection).stepCopyMode(pane, commands),
    previewPane: ({ connection, pane }) => tmux(connection).previewPane(pane),
    standInInput: ({ connection, bytes, isButtonDown }) => tmux(connection).standIn?.input(bytes, isButtonDown),
    standInSettled: ({ connection }) => tmux(connection).standIn?.settled(),
    standInShowsMenu: ({ connection }) => tmux(connection).standIn?.showsMenu() ?? false,
    drawModes({ connection, isWanted }) {
      window.drawsModesOf = isWanted ? connection : undefined;
      tmux(connection).standIn?.drawModes(windows.all.some(({ drawsModesOf }) => drawsModesOf === connection));
    },
    refreshKeys: ({ connection }) => tmux(connection).refreshKeys(),
    runningPrograms: ({ connection, panes }) => find(connection).runningPrograms(panes),
    search: ({ connection, query }) => tmux(connection).search(query),
    async arrange(params) {
      const session = tmux(params.connection);
      await applyLayout(session.queue, await session.listing(), params.window, params.plan);
    },
    saveLayout: (params) => saveLayout(window.browser!, tmux(params.connection), params.window),
    openLayout: (params) => openLayout(window.browser!, window.page, tmux(params.connection), params.window),

    destinations() {
      const sshConfig = registry.all.map(({ info }) => spawned(info.id)?.target.ssh_config).find(Boolean);
      return listDestinations(store.settings.tmuxPath, desktop.state.value.recent, sshConfig);
    },
    connect: ({ target, chooseSession }) => void registry.connect(target, homedir(), chooseSession),
    openShell: async () => void registry.openShell([], await currentFolder(registry)),
    answer: ({ connection, text }) => spawned(connection)?.answer(text),
    retry: ({ connection }) => spawned(connection)?.retry(),
    detach: ({ connection }) => tmux(connection).detach(),
    close: ({ connection }) => registry.close(find(connection)),

    readClipboard,
    writeClipboard: ({ which, text }) => writeClipboard(which, text),
    ...remoteCalls(desktop, window, find),
    ...restoreCalls(desktop, window, tmux),
    saveTheme: (name) => store.update('theme', name),
    async importTheme() {
      const [file] = (await dialog.showOpenDialog(window.browser!, { properties: ['openFile'] })).filePaths;
      if (file !== undefined) store.importTheme(file);
    },
    logError: (message) => log('error', `in the page: ${message}`),
    app: (what) => appCalls[what](),
  };
}
