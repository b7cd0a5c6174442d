import type { MenuItemConstructorOptions } from 'electron';
import { expect, it, vi } from 'vitest';
import { buildKeymap } from '../../shared/settings/commands';
import { menuTemplate } from './menus';

it('macOS gets the Edit and Window menus, and a Quit that asks', () => {
  const run = vi.fn();
  const menus = menuTemplate(buildKeymap(true, {}), run, true);
  const itemsOf = (name: string) => menus.find(({ label }) => label === name)!.submenu as MenuItemConstructorOptions[];
  expect(itemsOf('Edit').map(({ role, id }) => role ?? id)).toEqual(
    expect.arrayContaining(['undo', 'cut', 'edit.paste']),
  );
  expect(menus.map(({ role }) => role)).toContain('windowMenu');
  (itemsOf('Mullion').at(-1)!.click as () => void)();
  expect(run).toHaveBeenCalledWith('app.quit');
});
