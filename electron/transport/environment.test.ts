import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { environmentFrom, withLoginSettings } from './environment';

it("gives back the desktop's name that Electron replaced", () => {
  const replaced = { XDG_CURRENT_DESKTOP: 'Unity', ORIGINAL_XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' };
  expect(environmentFrom(replaced).XDG_CURRENT_DESKTOP).toBe('ubuntu:GNOME');
  expect(environmentFrom({ ORIGINAL_XDG_CURRENT_DESKTOP: 'undefined' })).not.toHaveProperty('XDG_CURRENT_DESKTOP');
});

it('keeps a real session bus', () => {
  const bus = { DBUS_SESSION_BUS_ADDRESS: 'unix:path=/run/user/1000/bus' };
  expect(environmentFrom(bus)).toMatchObject(bus);
});

it('gives back what a package had to keep from Electron', () => {
  const env = environmentFrom({ MULLION_KEPT_NODE_OPTIONS: '--trace-warnings', MULLION_KEPT_NODE_EXTRA_CA_CERTS: '' });
  expect(Object.entries(env).filter(([name]) => name.includes('NODE'))).toEqual([['NODE_OPTIONS', '--trace-warnings']]);
});

it("takes PATH and LANG from the user's login shell", () => {
  const HOME = temporaryFolder();
  writeFileSync(join(HOME, '.bash_profile'), 'printf Welcome; export PATH=/opt/homebrew/bin LANG=de_DE.UTF-8');
  const env = withLoginSettings({ HOME, SHELL: '/bin/bash', PATH: '/usr/bin' });
  expect(env).toMatchObject({ PATH: '/opt/homebrew/bin', LANG: 'de_DE.UTF-8' });
  expect(withLoginSettings({ SHELL: '/missing', PATH: '/usr/bin' })).toMatchObject({
    PATH: '/usr/bin',
    LANG: 'en_US.UTF-8',
  });
});
