import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { listSshHosts } from './ssh-hosts';

afterEach(() => vi.unstubAllEnvs());

/** Makes a home folder of these files the current one. */
function homeWith(files: Record<string, string>): string {
  const home = temporaryFolder();
  vi.stubEnv('HOME', home);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text.replaceAll('$HOME', home));
  }
  return join(home, '.ssh', 'config');
}

it('lists each name once, without patterns or comments', () => {
  const config = homeWith({
    '.ssh/config':
      'Host web db # two\r\n  HostName real\r\nhost=lab #note\nHost * *.corp !web a?c -oX\n# Host old\nHOST "web"\n',
  });
  expect(listSshHosts(config)).toEqual(['web', 'db', 'lab']);
});

it('follows Include with globs, ~, and relative, absolute and quoted paths', () => {
  const config = homeWith({
    '.ssh/config': 'Include conf.d/*.conf ~/extra\nHost own\n  Include "$HOME/with space" team-[ab]/host?',
    '.ssh/conf.d/2.conf': 'Host second\nInclude nested',
    '.ssh/conf.d/1.conf': 'Host first',
    '.ssh/conf.d/.hidden.conf': 'Host hidden',
    '.ssh/conf.d/1.conf.bak': 'Host backup',
    '.ssh/nested': 'Host nested',
    '.ssh/team-a/hosts': 'Host a',
    '.ssh/team-c/hosts': 'Host c',
    extra: 'Host extra',
    'with space': 'Host spaced',
  });
  expect(listSshHosts(config)).toEqual(['first', 'second', 'nested', 'extra', 'own', 'spaced', 'a']);
});

it('ends on cycles, also through links', () => {
  const config = homeWith({ '.ssh/config': 'Include *\nHost a', '.ssh/other': 'Include config link\nHost b' });
  symlinkSync('other', join(dirname(config), 'link'));
  expect(listSshHosts(config)).toEqual(['b', 'a']);
});

it('skips bad lines and missing files', () => {
  const config = homeWith({ '.ssh/config': 'Host "open\nHost\nHost  \nInclude gone gone/* [z-a] .\nHost good' });
  expect(listSshHosts(config)).toEqual(['good']);
  expect(listSshHosts(`${config}.missing`)).toEqual([]);
});
