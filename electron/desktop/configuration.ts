import { app, Menu, nativeTheme } from 'electron';
import { buildKeymap } from '../../shared/settings/commands';
import { resolveTheme } from '../../shared/settings/theme-choice';
import { menuTemplate, type MenuName } from './menus';
import type { Hub } from './hub';

const isMac = process.platform === 'darwin';

export function menuFor(hub: Hub, which: MenuName): Menu {
  const keymap = buildKeymap(isMac, hub.settings().keybindings);
  return Menu.buildFromTemplate(menuTemplate(which, keymap, (name) => hub.window.tell('menuCommand', name), isMac));
}

export function themeBackground(hub: Hub): string {
  return resolveTheme(hub.settings(), nativeTheme.shouldUseDarkColors).palette.background;
}

export function configureWindow(hub: Hub): void {
  const { settings, problems } = hub.store;
  const hasGpu = app.getGPUFeatureStatus().gpu_compositing === 'enabled';
  hub.hasGpu = hasGpu;
  hub.window.tell('configure', { settings, problems, isMac, hasGpu, systemIsDark: nativeTheme.shouldUseDarkColors });
}

/** Brings menus, native colours, the page and the connections in line with the settings. */
export function applySettings(hub: Hub): void {
  const settings = hub.settings();
  const source = settings.theme === 'system' ? 'system' : resolveTheme(settings, true).dark ? 'dark' : 'light';
  if (nativeTheme.themeSource !== source) nativeTheme.themeSource = source;
  Menu.setApplicationMenu(menuFor(hub, 'app'));
  // Not auto-hidden: a stray tap of Alt would then send the keys that follow to the menus.
  hub.browserWindow?.setMenuBarVisibility(settings.menuBar);
  hub.browserWindow?.setBackgroundColor(themeBackground(hub));
  configureWindow(hub);
  hub.setSurroundings({});
}
