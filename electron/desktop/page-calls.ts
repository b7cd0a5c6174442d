import { homedir } from 'node:os';
import { shell, type BrowserWindow } from 'electron';
import type { MainApi } from '../../shared/ipc/main-api';
import { isSafeLink } from '../../shared/text/safe-link';
import { THEMES } from '../../shared/settings/themes';
import { versionText } from '../cli/version';
import type { Backend } from '../sessions/backend';
import { listDestinations } from '../transport/destinations';
import { SpawnedBackend } from '../sessions/tmux/spawned-backend';
import { ShellBackend } from '../sessions/shell/shell-backend';
import { TmuxBackend } from '../sessions/tmux/tmux-backend';
import { log } from '../storage/log';
import { logFile } from '../storage/settings/paths';
import { applyLayout } from '../tmux/model/arrange';
import { readClipboard, writeClipboard } from './clipboard';
import { menuFor } from './configuration';
import type { Hub } from './hub';
import { openLayout, saveLayout } from './layout-files';
import { openFile } from './open-file';

/** What the page's calls do. Their parameters have been checked by then. */
export function pageCalls(hub: Hub, window: BrowserWindow): MainApi {
  const { registry } = hub;

  function find(id: number): Backend {
    const connection = registry.get(id);
    if (!connection) throw new Error('That connection is closed');
    return connection;
  }

  function tmux(id: number): TmuxBackend {
    const connection = find(id);
    if (!(connection instanceof TmuxBackend))
      throw new Error('This needs a tmux session, and this tab is a plain shell');
    return connection;
  }

  function dialed(id: number): SpawnedBackend | undefined {
    const connection = registry.get(id);
    return connection instanceof SpawnedBackend ? connection : undefined;
  }

  async function currentFolder(): Promise<string> {
    const { focused } = registry;
    if (focused instanceof ShellBackend) return focused.folder;
    if (focused?.info.state !== 'attached' || focused.info.host !== null) return homedir();
    return (await tmux(focused.info.id).tmux(['display-message', '-p', '#{pane_current_path}']))[0] || homedir();
  }

  const appCalls = {
    quit: () => window.close(),
    fullScreen: () => window.setFullScreen(!window.isFullScreen()),
    settings: () => void openFile(hub, hub.store.ensureFile()),
    log: () => void openFile(hub, logFile()),
    about: () => hub.window.tell('toast', { level: 'info', text: versionText() }),
    beep: () => shell.beep(),
  };

  return {
    resize: (size) => hub.setSurroundings({ size }),
    colors: (colors) => hub.setSurroundings({ colors }),
    focus: ({ connection }) => registry.noteFocus(connection),
    demand: ({ connection, ...demand }) => registry.get(connection)?.setDemand(demand),
    parsed: ({ connection, pane, bytes }) => registry.get(connection)?.parsed(pane, bytes),
    audited: ({ connection, pane, matched }) => tmux(connection).audited(pane, matched),

    input: ({ connection, pane, bytes }) => find(connection).send(pane, bytes),
    key: ({ connection, pane, name, plain }) => tmux(connection).sendKey(pane, name, plain),
    paste: ({ connection, pane, text }) => find(connection).paste(pane, text),
    tmux: ({ connection, args }) => tmux(connection).tmux(args),
    runBinding: ({ connection, table, key }) => tmux(connection).runBinding(table, key),
    commandPrompt: ({ connection }) => tmux(connection).runForUser('command-prompt'),
    newSession: ({ connection, name }) => tmux(connection).newSession(name),
    keyTable: ({ connection, table }) => tmux(connection).setKeyTable(table),
    copyMode: ({ connection, pane, commands }) => tmux(connection).stepCopyMode(pane, commands),
    previewPane: ({ connection, pane }) => tmux(connection).previewPane(pane),
    standInInput: ({ connection, bytes, isButtonDown }) => tmux(connection).standIn?.input(bytes, isButtonDown),
    standInSettled: ({ connection }) => tmux(connection).standIn?.settled(),
    standInShowsMenu: ({ connection }) => tmux(connection).standIn?.showsMenu() ?? false,
    drawModes: ({ connection, isWanted }) => tmux(connection).standIn?.drawModes(isWanted),
    refreshKeys: ({ connection }) => tmux(connection).refreshKeys(),
    runningPrograms: ({ connection, panes }) => find(connection).runningPrograms(panes),
    search: ({ connection, query }) => tmux(connection).search(query),
    async arrange(params) {
      const session = tmux(params.connection);
      await applyLayout(session.queue, await session.listing(), params.window, params.plan);
    },
    saveLayout: (params) => saveLayout(window, tmux(params.connection), params.window),
    openLayout: (params) => openLayout(window, hub.window, tmux(params.connection), params.window),

    destinations() {
      const sshConfig = registry.links.map(({ id }) => dialed(id)?.target.ssh_config).find(Boolean);
      return listDestinations(hub.settings().tmuxPath, hub.state.value.recent, sshConfig);
    },
    connect: ({ target, chooseSession }) => void registry.connect(target, homedir(), chooseSession),
    openShell: async () => void registry.openShell([], await currentFolder()),
    answer: ({ connection, text }) => dialed(connection)?.answer(text),
    retry: ({ connection }) => dialed(connection)?.retry(),
    detach: ({ connection }) => tmux(connection).detach(),
    close: ({ connection }) => registry.close(find(connection)),

    readClipboard,
    writeClipboard: ({ which, text }) => writeClipboard(which, text),
    openLink(url) {
      if (!isSafeLink(url)) throw new Error('Only http, https and mailto links are opened');
      return shell.openExternal(url);
    },
    showMenu: ({ which, x, y }) => menuFor(hub, which).popup({ window, x, y }),
    saveTheme(name) {
      if (name !== 'system' && !Object.hasOwn(THEMES, name)) throw new Error(`There is no theme called ${name}`);
      hub.store.update('theme', name);
    },
    logError: (message) => log('error', `in the page: ${message}`),
    app: (what) => appCalls[what](),
  };
}
