import { expect, it } from 'vitest';
import { environmentFrom } from './environment';

it("gives back the desktop's name that Electron replaced", () => {
  const replaced = { XDG_CURRENT_DESKTOP: 'Unity', ORIGINAL_XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' };
  expect(environmentFrom(replaced).XDG_CURRENT_DESKTOP).toBe('ubuntu:GNOME');
  expect(environmentFrom({ ORIGINAL_XDG_CURRENT_DESKTOP: 'undefined' })).not.toHaveProperty('XDG_CURRENT_DESKTOP');
});

it('keeps a real session bus', () => {
  const bus = { DBUS_SESSION_BUS_ADDRESS: 'unix:path=/run/user/1000/bus' };
  expect(environmentFrom(bus)).toMatchObject(bus);
});
