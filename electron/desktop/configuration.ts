import { app, Menu, nativeTheme } from 'electron';
import { buildKeymap, type CommandName } from '../../shared/settings/commands';
import { chromeColorOf } from '../../shared/settings/contrast';
import { resolveTheme } from '../../shared/settings/theme-choice';
import type { SettingsStore } from '../storage/settings/store';
import type { WindowLooks } from './browser-window';
import type { Desktop } from './desktop';
import { menuTemplate } from './menus';

const isMac = process.platform === 'darwin';
/** As in the style sheet. */
const TAB_BAR_PIXELS = 38;

export function windowLooks({ settings, themes }: SettingsStore): WindowLooks {
  const theme = resolveTheme(settings, nativeTheme.shouldUseDarkColors, undefined, themes);
  const titleBar = { color: chromeColorOf(theme), symbolColor: theme.palette.foreground, height: TAB_BAR_PIXELS };
  return { background: theme.palette.background, titleBar: settings.titleBar === 'tabs' ? titleBar : undefined };
}

export function configurePages(desktop: Desktop): void {
  const { settings, problems, themes } = desktop.store;
  const hasGpu = (desktop.hasGpu = app.getGPUFeatureStatus().gpu_compositing === 'enabled');
  const configuration = { settings, problems, themes, isMac, hasGpu, systemIsDark: nativeTheme.shouldUseDarkColors };
  const { background, titleBar } = windowLooks(desktop.store);
  for (const { page, browser, hasTabsInTitleBar } of desktop.windows.all) {
    page.tell('configure', { ...configuration, drawsMenuBar: settings.menuBar && hasTabsInTitleBar && !isMac });
    // Not auto-hidden: a stray tap of Alt would then send the keys that follow to the menus.
    browser?.setMenuBarVisibility(settings.menuBar);
    browser?.setBackgroundColor(background);
    if (titleBar && hasTabsInTitleBar && !isMac) browser?.setTitleBarOverlay(titleBar);
  }
}

/** Brings menus, native colours, the pages and the connections in line with the settings. */
export function applySettings(desktop: Desktop): void {
  const { settings, themes } = desktop.store;
  const source =
    settings.theme === 'system' ? 'system' : resolveTheme(settings, true, undefined, themes).dark ? 'dark' : 'light';
  if (nativeTheme.themeSource !== source) nativeTheme.themeSource = source;
  const run = (name: CommandName): void => desktop.windows.lead.page.tell('menuCommand', name);
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(buildKeymap(isMac, settings.keybindings), run, isMac)));
  configurePages(desktop);
  desktop.windows.settle();
}
