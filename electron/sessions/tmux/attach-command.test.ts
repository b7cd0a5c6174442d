import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../shared/settings/settings';
import { quoteForShell } from '../../../shared/text/shell-quote';
import { temporaryFolder } from '../../storage/files/testing/temporary-folder';
import { loginCommand, planLogin } from '../../transport/ssh';
import { attachCommand } from './attach-command';

const special = fc.constantFrom(...'\'"\\$`!#%&*?~^;|<>(){}[]= \t\n-é漢', "\\'", '\\\\', '$(echo)');
const words = fc.sample(fc.string({ unit: fc.oneof(special, fc.constant('a')) }), { seed: 1, numRuns: 500 });

it.each(['sh', 'bash', 'zsh', 'fish'])('quoted words come through %s unchanged', (shell) => {
  const folder = temporaryFolder();
  const script = `printf '%s\\0' ${words.map(quoteForShell).join(' ')}`;
  const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8' };
  const printed = execFileSync(shell, ['-c', script], { cwd: folder, env, encoding: 'utf8' });
  expect(printed.split('\0')).toEqual([...words, '']);
});

it('puts the destination after the options, and leaves host-key checking alone', async () => {
  const command = loginCommand(await planLogin('-oX=y', '/dev/null', { avoidsMasters: false, isReturn: false }), [
    'true',
  ]);
  expect(command.slice(-5)).toEqual(['-F', '/dev/null', '--', '-oX=y', "exec 'true'"]);
  expect(command.join(' ')).not.toMatch(/HostKey|KnownHosts/i);
});

it("takes tmux's path for that host only", () => {
  const settings = { ...DEFAULT_SETTINGS, tmuxPath: '/local/tmux', remoteTmuxPaths: { box: '/opt/tmux' } };
  const remoteCommand = (ssh: string): string => attachCommand({ ssh }, { kind: 'open' }, settings).join(' ');
  expect(remoteCommand('box')).toContain('mullion /opt/tmux');
  expect(remoteCommand('constructor')).toContain('mullion tmux');
});
