import type { MenuItemConstructorOptions } from 'electron';
import {
  chordsFor,
  COMMAND_NAMES,
  COMMANDS,
  MENUS,
  type CommandName,
  type Keymap,
} from '../../shared/settings/commands';

/** The menu bar, made from the command list. It only shows the chords: the page handles keys, to keep them in order. */
export function menuTemplate(
  keymap: Keymap,
  run: (name: CommandName) => void,
  isMac: boolean,
): MenuItemConstructorOptions[] {
  const item = (name: CommandName): MenuItemConstructorOptions => ({
    id: name,
    label: COMMANDS[name].title,
    accelerator: chordsFor(keymap, name)
      .find((chord) => /^[!-~]+$/.test(chord))
      ?.replace(/\+\+$/, '+Plus')
      .replace('Cmd', 'Super'),
    registerAccelerator: false,
    click: () => run(name),
  });
  const menus = MENUS.map((label) => ({
    label,
    submenu: COMMAND_NAMES.filter((name) => COMMANDS[name].menu === label).map(item),
  }));
  if (!isMac) return menus;
  const roles = (...names: MenuItemConstructorOptions['role'][]): MenuItemConstructorOptions[] => [
    ...names.map((role) => ({ role })),
    { type: 'separator' },
  ];
  // On macOS a text field gets these keys only through the menu.
  menus.find(({ label }) => label === 'Edit')?.submenu.unshift(...roles('undo', 'redo', 'cut'));
  const appMenu = [...roles('about'), ...roles('services'), ...roles('hide', 'hideOthers', 'unhide'), item('app.quit')];
  return [{ label: 'Mullion', submenu: appMenu }, ...menus.slice(0, -1), { role: 'windowMenu' }, ...menus.slice(-1)];
}
