import { homedir } from 'node:os';
import { join } from 'node:path';
import { app, Menu, nativeTheme, powerMonitor } from 'electron';
import * as z from 'zod';
import { errorMessage } from '../shared/text/text';
import { guardClosing } from './desktop/close-guard';
import { applySettings, configureWindow, themeBackground } from './desktop/configuration';
import { Hub } from './desktop/hub';
import { pageCalls } from './desktop/page-calls';
import { parseLaunch } from './cli/arguments';
import { versionText } from './cli/version';
import { ptysHaveExited } from './transport/pty';
import { TmuxBackend } from './sessions/tmux/tmux-backend';
import { controlSocketPath } from './control/socket-path';
import { log } from './storage/log';
import { configFolder, settingsFile } from './storage/settings/paths';
import { SettingsStore } from './storage/settings/store';
import { SavedState } from './storage/saved-state';
import { createMainWindow } from './desktop/browser-window';

const invocationSchema = z.object({ args: z.array(z.string()), cwd: z.string() });
type Invocation = z.infer<typeof invocationSchema>;

function report(hub: Hub, text: string): void {
  log('error', text);
  hub.window.tell('toast', { level: 'error', sticky: true, text });
}

function launch(hub: Hub, { args, cwd }: Invocation): void {
  try {
    const asked = parseLaunch(args, cwd);
    if (asked.kind !== 'restore') return void hub.registry.open(asked, cwd);
  } catch (error) {
    report(hub, errorMessage(error));
  }
  if (hub.registry.all.length > 0) return;
  const saved = hub.state.value.connections;
  hub.registry.restore(saved, cwd);
  if (saved.length === 0) hub.registry.connect({}, cwd);
}

function openWindow(hub: Hub): void {
  const window = createMainWindow(hub.state, themeBackground(hub), (port) => {
    hub.info.attach(port, () => {
      configureWindow(hub);
      hub.greetWindow();
    });
  });
  hub.browserWindow = window;
  guardClosing(hub, window);
  hub.info.handlers = pageCalls(hub, window);
  applySettings(hub);
  hub.store.watch(() => applySettings(hub));
  nativeTheme.on('updated', () => configureWindow(hub));
  app.on('gpu-info-update', () => configureWindow(hub));
  powerMonitor.on('resume', () => hub.registry.all.forEach((one) => one instanceof TmuxBackend && one.woke()));
}

function start(invocation: Invocation): void {
  log('info', `starting ${versionText()}`);
  const state = new SavedState(join(configFolder(), 'state.json'));
  const hub = new Hub(new SettingsStore(settingsFile()), state, () => app.quit());
  process.on('uncaughtException', (error) => report(hub, `Mullion hit an error: ${error.stack ?? error.message}`));
  if (state.problem) report(hub, state.problem);

  // Before the window, so that tmux and ssh start while Chromium does.
  launch(hub, invocation);
  const listen = async (): Promise<void> => hub.server.listen(controlSocketPath());
  listen().catch((error: unknown) => report(hub, `No control socket: ${errorMessage(error)}`));
  Menu.setApplicationMenu(null);
  void app.whenReady().then(() => openWindow(hub));

  app.on('second-instance', (_event, _argv, _cwd, data) => {
    launch(hub, invocationSchema.catch({ args: [], cwd: homedir() }).parse(data));
    if (hub.browserWindow?.isMinimized()) hub.browserWindow.restore();
    hub.browserWindow?.focus();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    hub.shutDown();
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
