import { homedir } from 'node:os';
import { join } from 'node:path';
import { app, Menu, nativeTheme, powerMonitor } from 'electron';
import * as z from 'zod';
import { errorMessage } from '../shared/text/text';
import { parseLaunch } from './cli/arguments';
import { versionText } from './cli/version';
import { controlSocketPath } from './control/socket-path';
import { CloseGuard } from './desktop/close-guard';
import { applySettings, configurePages, windowLooks } from './desktop/configuration';
import { Desktop } from './desktop/desktop';
import { reopen } from './desktop/memory';
import { pageCalls } from './desktop/page-calls';
import { openProject } from './desktop/restore-calls';
import { openNewWindow } from './desktop/window-commands';
import { TmuxBackend } from './sessions/tmux/tmux-backend';
import { log } from './storage/log';
import { SavedState } from './storage/saved-state';
import { configFolder, settingsFile } from './storage/settings/paths';
import { SettingsStore } from './storage/settings/store';
import { ptysHaveExited } from './transport/pty';

const invocationSchema = z.object({ args: z.array(z.string()), cwd: z.string() });
type Invocation = z.infer<typeof invocationSchema>;

function report(desktop: Desktop, text: string): void {
  log('error', text);
  desktop.toast({ level: 'error', sticky: true, text });
}

function launch(desktop: Desktop, { args, cwd }: Invocation): void {
  const { registry, windows, state } = desktop;
  const fail = (error: unknown): void => report(desktop, errorMessage(error));
  try {
    const asked = parseLaunch(args, cwd);
    const wantsWindow = asked.newWindow === true && registry.all.length > 0;
    if (asked.kind !== 'restore') {
      const window = wantsWindow ? windows.addAnother() : windows.lead;
      windows.whileOpening(() => {
        if (asked.kind === 'project') openProject(desktop, asked.file, asked.target).catch(fail);
        else registry.open(asked, cwd);
      });
      // A session that was open already has come forward in its own window instead.
      if (wantsWindow && !windows.all.includes(window)) openNewWindow(registry, windows).catch(fail);
      return;
    }
    if (wantsWindow) openNewWindow(registry, windows).catch(fail);
  } catch (error) {
    fail(error);
  }
  if (registry.all.length > 0) return;
  if (state.value.connections.length > 0) reopen(state.value, registry, windows, desktop.restorer, cwd);
  else registry.connect({}, cwd);
}

function openWindows(desktop: Desktop): void {
  const guard = new CloseGuard(desktop);
  desktop.windows.openAll((window) => {
    const greet = (): void => {
      configurePages(desktop);
      desktop.greet(window);
    };
    const browser = window.open(windowLooks(desktop.store), greet, () => desktop.remember());
    browser.setMenuBarVisibility(desktop.store.settings.menuBar);
    browser.on('focus', () => desktop.focused(window));
    guard.guard(window, browser);
    window.channel.handlers = pageCalls(desktop, window, () => void guard.quit(), versionText());
  });
  applySettings(desktop);
  desktop.store.watch(() => applySettings(desktop));
  nativeTheme.on('updated', () => configurePages(desktop));
  app.on('gpu-info-update', () => configurePages(desktop));
  powerMonitor.on('resume', () => desktop.registry.all.forEach((one) => one instanceof TmuxBackend && one.woke()));
}

function start(invocation: Invocation): void {
  log('info', `starting ${versionText()}`);
  const state = new SavedState(join(configFolder(), 'state.json'));
  const desktop = new Desktop(new SettingsStore(settingsFile()), state, () => app.quit());
  process.on('uncaughtException', (error) => report(desktop, `Mullion hit an error: ${error.stack ?? error.message}`));
  if (state.problem) report(desktop, state.problem);

  // Before the window, so that tmux and ssh start while Chromium does.
  launch(desktop, invocation);
  const listen = async (): Promise<void> => desktop.server.listen(controlSocketPath());
  listen().catch((error: unknown) => report(desktop, `No control socket: ${errorMessage(error)}`));
  Menu.setApplicationMenu(null);
  void app.whenReady().then(() => openWindows(desktop));

  app.on('second-instance', (_event, _argv, _cwd, data) => {
    launch(desktop, invocationSchema.catch({ args: [], cwd: homedir() }).parse(data));
    desktop.windows.lead.focus();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    desktop.shutDown();
    void ptysHaveExited().then(() => app.exit(0));
  });
}

// The launcher puts the user's arguments after `--`, out of Chromium's reach.
const separator = process.argv.indexOf('--');
const invocation = { args: separator < 0 ? [] : process.argv.slice(separator + 1), cwd: process.cwd() };

// The lock lives in this folder, which is what makes each config folder an instance of its own.
app.setPath('userData', join(configFolder(), 'chromium'));
if (app.requestSingleInstanceLock(invocation)) start(invocation);
else app.exit(0);
