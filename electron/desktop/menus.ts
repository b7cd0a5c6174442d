import type { MenuItemConstructorOptions } from 'electron';
import {
  chordsFor,
  COMMAND_NAMES,
  COMMANDS,
  MENUS,
  type CommandName,
  type Keymap,
} from '../../shared/settings/commands';

const CONTEXT_MENUS: Record<'pane' | 'tab', CommandName[][]> = {
  pane: [
    ['edit.copy', 'edit.paste', 'edit.selectAll', 'edit.find'],
    ['pane.splitRight', 'pane.splitDown', 'pane.zoom', 'pane.breakOut'],
    ['pane.close'],
  ],
  tab: [['tab.new', 'tab.rename', 'pane.broadcast'], ['layout.save', 'layout.open'], ['tab.close']],
};

export type MenuName = 'app' | keyof typeof CONTEXT_MENUS;

/** Menus made from the command list. They only show the chords: the page handles keys, to keep them in order. */
export function menuTemplate(
  which: MenuName,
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
  if (which !== 'app') {
    const groups = CONTEXT_MENUS[which].map((names) => [{ type: 'separator' } as const, ...names.map(item)]);
    return groups.flat().slice(1);
  }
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
