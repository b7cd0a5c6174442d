import { signal } from '@preact/signals';
import type { MENUS } from '../../shared/settings/commands';
import type { Entry } from './overlay';

export type MenuName = 'app' | 'pane' | 'tab' | 'path' | (typeof MENUS)[number];

/** The menu that is open, if any. `extras` are about what was clicked, and come first. */
export const openMenu = signal<{ name: MenuName; x: number; y: number; extras: Entry[] } | undefined>(undefined);

export function showMenu(name: MenuName, x: number, y: number, extras: Entry[] = []): void {
  openMenu.value = { name, x, y, extras };
}
